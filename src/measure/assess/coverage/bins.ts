/** The bearings, ranges and levels by which coverage is told, and how a run of them is put into words. */

import { has } from '../../../base/numbers.js';
import { listed } from '../../../base/wording.js';
import { EARTH_RADIUS_NM, RADIANS } from '../../../traffic/position-judge.js';
import type { Position } from '../details.js';

/** From its start up to its end. An open end is left out. A span of bearings runs clockwise, and may pass north. */
export interface Span {
  from?: number;
  to?: number;
}

export const SECTOR_DEGREES = 10;
export const SECTORS: readonly Span[] = Array.from({ length: 360 / SECTOR_DEGREES }, (_, index) => ({
  from: index * SECTOR_DEGREES,
  to: (index + 1) * SECTOR_DEGREES,
}));
export const RINGS = spansBetween([0, 10, 20, 30, 40, 60, 80, 100, 125, 150, 175, 200, 250, undefined]);
const BAND_LEVELS = 100;
export const BANDS = spansBetween([undefined, BAND_LEVELS, 2 * BAND_LEVELS, 3 * BAND_LEVELS, undefined]);
/** These two follow the bands of airborne aircraft. */
export const [ON_THE_GROUND, NO_LEVEL] = [BANDS.length, BANDS.length + 1];

function spansBetween(edges: readonly (number | undefined)[]): readonly Span[] {
  return edges.slice(1).map((to, index) => ({ from: edges[index], to }));
}

export function bandOf(flightLevel: number): number {
  return has(flightLevel) ? Math.max(0, Math.min(BANDS.length - 1, Math.floor(flightLevel / BAND_LEVELS))) : NO_LEVEL;
}

/** Where a position lies as seen from a site. `sector` and `ring` count in `SECTORS` and `RINGS`. */
export interface Polar {
  rangeNm: number;
  sector: number;
  ring: number;
}

export function polarOf(site: Position, { lat, lon }: Position): Polar {
  const [from, to, turn] = [site.lat * RADIANS, lat * RADIANS, (lon - site.lon) * RADIANS];
  const east = Math.cos(to) * Math.sin(turn);
  const north = Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(turn);
  const up = Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(turn);
  const rangeNm = EARTH_RADIUS_NM * Math.atan2(Math.sqrt(east * east + north * north), up);
  return {
    rangeNm,
    sector: Math.floor((Math.atan2(east, north) / RADIANS + 360) / SECTOR_DEGREES) % SECTORS.length,
    ring: RINGS.findIndex(({ to: edge = Infinity }) => rangeNm < edge),
  };
}

/** Joins the chosen bins into spans. A bin of which nothing is known, marked undefined, does not part two chosen ones. */
export function spansOf(bins: readonly Span[], isChosen: readonly (boolean | undefined)[]): Span[] {
  const start = bins === SECTORS ? Math.max(0, isChosen.indexOf(false)) : 0;
  const spans: Span[] = [];
  let open: Span | undefined;
  for (const step of bins.keys()) {
    const index = (start + step) % bins.length;
    if (isChosen[index] === false) open = undefined;
    if (!isChosen[index]) continue;
    if (open) open.to = bins[index].to;
    else {
      open = { ...bins[index] };
      spans.push(open);
    }
  }
  return spans.sort((a, b) => (a.from ?? 0) - (b.from ?? 0));
}

export function degreesOf({ from = 0, to = 0 }: Span): number {
  return to > from ? to - from : to - from + 360;
}

export function bearingsText(spans: readonly Span[]): string {
  return `at bearings ${listed(spans.map(({ from, to }) => `${from}° to ${to}°`))}`;
}

export function rangesText(spans: readonly Span[]): string {
  return listed(spans.map(({ from, to }) => (to === undefined ? `beyond ${from} NM` : `from ${from} to ${to} NM`)));
}

export function levelsText(spans: readonly Span[]): string {
  const text = ({ from, to }: Span): string => {
    if (from === undefined) return to === undefined ? 'at all levels' : `below FL${to}`;
    return to === undefined ? `from FL${from} up` : `from FL${from} to FL${to}`;
  };
  return listed(spans.map(text));
}
