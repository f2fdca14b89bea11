/** Coastlines and borders from Natural Earth: fine near the tracks, coarse elsewhere. */

import { feature } from 'topojson-client';
import { LAND_UNITS_PER_DEGREE, type Packed, type PageData, pack } from './page-data.js';

export type ReadAsset = (specifier: string) => string;

type Ring = number[][];
type Polygon = Ring[];

/** If the countries near the tracks have more points than this, they stay coarse too. */
const FINE_POINTS = 150_000;
const MARGIN_DEGREES = 2;

function countries(readAsset: ReadAsset, scale: '10m' | '50m'): Map<string, Polygon[]> {
  const topology = JSON.parse(readAsset(`world-atlas/countries-${scale}.json`));
  const { features } = feature(topology, topology.objects.countries) as unknown as GeoJSON.FeatureCollection<
    GeoJSON.Polygon | GeoJSON.MultiPolygon | null
  >;
  return new Map(
    features.map(({ properties, geometry }) => [
      properties?.name,
      geometry?.type === 'Polygon' ? [geometry.coordinates] : (geometry?.coordinates ?? []),
    ]),
  );
}

/** The atlas is drawn on a sphere. On a flat map a ring must not jump at the antimeridian, and one round a pole must close over it. */
function flatten(ring: Ring): Packed {
  const values: number[] = [];
  let previous = ring[0][0];
  for (const [lon, lat] of ring) {
    previous = lon + 360 * Math.round((previous - lon) / 360);
    values.push(previous, lat);
  }
  if (Math.abs(previous - ring[0][0]) > 180) values.push(previous, -90, ring[0][0], -90);
  return pack(
    values.map((degrees) => Math.round(degrees * LAND_UNITS_PER_DEGREE)),
    2,
  );
}

export function landAround(bounds: PageData['bounds'], readAsset: ReadAsset): Packed[][] {
  const world = countries(readAsset, '50m');
  if (bounds) {
    const [west, south, east, north] = bounds.map((edge, side) => edge + (side < 2 ? -MARGIN_DEGREES : MARGIN_DEGREES));
    const isNear = ([lon, lat]: number[]): boolean => lon >= west && lon <= east && lat >= south && lat <= north;
    const near = [...countries(readAsset, '10m')].filter(([, polygons]) =>
      polygons.some(([outer]) => outer.some(isNear)),
    );
    const points = near.flatMap(([, polygons]) => polygons.flat()).reduce((sum, ring) => sum + ring.length, 0);
    if (points <= FINE_POINTS) for (const [name, polygons] of near) world.set(name, polygons);
  }
  return [...world.values()].flat().map((polygon) => polygon.map(flatten));
}
