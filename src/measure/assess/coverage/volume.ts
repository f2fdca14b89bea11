/** The service volume, and the part of it that had no traffic. */

import { Extent, rounded } from '../../../base/numbers.js';
import { type Box, type Criteria, isInBox } from '../../../select/filters.js';
import { degreesEast } from '../../cause.js';
import type { Position } from '../details.js';
import { BANDS, polarOf, RINGS, SECTORS, type Span, spansOf } from './bins.js';
import type { Cell } from './grid.js';

export type Volume = Pick<Criteria, 'area' | 'bbox' | 'fl'>;

export interface EmptyPart {
  /** Of the area, the share in squares of `squareNm` where no aircraft was reported. Left out if only levels are named. */
  share?: number;
  squareNm?: number;
  /** The volume reaches into these, and no aircraft was reported in them. */
  bearings: Span[];
  rangesNm: Span[];
  levels: Span[];
}

/** Traffic says something about reception this far round it. */
const SQUARE_NM = 10;
/** A small area is cut into at least so many squares a side, and a large one into at most so many. */
const [FEWEST_SQUARES, MOST_SQUARES] = [5, 200];

export function hasVolume({ area, bbox, fl }: Volume): boolean {
  return (area ?? bbox ?? fl) !== undefined;
}

export function isInVolume(volume: Volume, place: Position, flightLevel: number): boolean {
  const { fl } = volume;
  return (!fl || (flightLevel >= fl[0] && flightLevel <= fl[1])) && isInArea(volume, place);
}

function isInArea({ area, bbox }: Volume, { lat, lon }: Position): boolean {
  return (!bbox || isInBox(bbox, lat, lon)) && (!area || area.contains(lat, lon));
}

export function emptyPartOf(volume: Volume, site: Position, all: readonly Cell[], cellNm: number): EmptyPart {
  const cells = all.filter((cell) => cell.isInVolume);
  const [lowest, highest] = volume.fl ?? [-Infinity, Infinity];
  const isEmptyBand = ({ from = -Infinity, to = Infinity }: Span, index: number): boolean =>
    lowest < to && highest > from && !cells.some(({ band }) => band === index);
  const bounds = boundsOf(volume);
  const { squares = [], squareNm = 0 } = bounds ? squaresOf(bounds, cells, cellNm) : {};
  const inside = squares.filter((square) => isInArea(volume, square));
  const [ofArea, ofTraffic] = [inside, cells].map((places) => places.map((place) => polarOf(site, place)));
  const emptySpans = (bins: readonly Span[], key: 'sector' | 'ring'): Span[] => {
    const [reached, heard] = [ofArea, ofTraffic].map((places) => new Set(places.map((place) => place[key])));
    const isEmpty = bins.map((_, index) => reached.has(index) && !heard.has(index));
    return spansOf(bins, isEmpty);
  };
  const emptyShare = inside.filter(({ hasTraffic }) => !hasTraffic).length / inside.length;
  return {
    ...(inside.length > 0 && { share: rounded(emptyShare, 3), squareNm: rounded(squareNm, 1) }),
    bearings: emptySpans(SECTORS, 'sector'),
    rangesNm: emptySpans(RINGS, 'ring'),
    levels: spansOf(BANDS, BANDS.map(isEmptyBand)),
  };
}

/** Its east is never less than its west, so it may pass 180. */
function boundsOf({ area, bbox }: Volume): Box | undefined {
  if (!area) return bbox && [bbox[0], bbox[1], bbox[2] + (bbox[2] < bbox[0] ? 360 : 0), bbox[3]];
  const corners = area.polygons.flat(2);
  const [lats, lons, eastOfFirst] = [new Extent(), new Extent(), new Extent()];
  for (const [lon, lat] of corners) {
    lats.add(lat);
    lons.add(lon);
    eastOfFirst.add(degreesEast(corners[0][0], lon));
  }
  // An area that was cut in two at the antimeridian is narrow when measured across it.
  const isCut = lons.max - lons.min > 359 && !area.contains((lats.min + lats.max) / 2, 0);
  return isCut
    ? [corners[0][0] + eastOfFirst.min, lats.min, corners[0][0] + eastOfFirst.max, lats.max]
    : [lons.min, lats.min, lons.max, lats.max];
}

function squaresOf(
  [west, south, east, north]: Box,
  cells: readonly Cell[],
  cellNm: number,
): { squares: (Position & { hasTraffic: boolean })[]; squareNm: number } {
  const heightNm = 60 * (north - south);
  const widthNm = 60 * (east - west) * Math.cos(((north + south) * Math.PI) / 360);
  const longerNm = Math.max(heightNm, widthNm);
  const squareNm = Math.max(Math.min(SQUARE_NM, longerNm / FEWEST_SQUARES), longerNm / MOST_SQUARES, 1.5 * cellNm);
  const [rows, columns] = [heightNm, widthNm].map((miles) => Math.max(1, Math.round(miles / squareNm)));
  const [rowDegrees, columnDegrees] = [(north - south) / rows, (east - west) / columns];
  const indexOf = ({ lat, lon }: Position): number =>
    Math.floor((lat - south) / rowDegrees) * columns + Math.floor(((lon - west + 720) % 360) / columnDegrees);
  const visited = new Set(cells.map(indexOf));
  const squares = Array.from({ length: rows * columns }, (_, index) => ({
    lat: south + (Math.floor(index / columns) + 0.5) * rowDegrees,
    lon: degreesEast(0, west + ((index % columns) + 0.5) * columnDegrees),
    hasTraffic: visited.has(index),
  }));
  return { squares, squareNm };
}
