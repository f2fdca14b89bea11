/** How far a station hears. One wild track must not say. */

import { ON_THE_GROUND, type Polar } from './bins.js';
import type { Cell } from './grid.js';

export type PolarCell = Cell & Polar;

/** Even an aircraft at FL600 is below the horizon of a mountain top at this range. */
const BEYOND_ANY_HORIZON_NM = 450;
/** An aircraft that is alone at over this many times the range of any other is taken to be a wild track. */
const LONE_TRACK_FACTOR = 1.5;
/** Among fewer aircraft than this, the farthest may well be alone by chance. */
const ENOUGH_TO_COMPARE = 6;

/** Leaves out the cells that no track bears out, and those that only a wild track can have reached. */
export function credible(cells: readonly PolarCell[]): PolarCell[] {
  const farthestFirst = cells
    .filter(({ witnesses, rangeNm }) => witnesses.length > 0 && rangeNm < BEYOND_ANY_HORIZON_NM)
    .sort((a, b) => b.rangeNm - a.rangeNm);
  if (farthestFirst.length === 0) return [];
  const [{ witnesses, band, rangeNm }] = farthestFirst;
  const [farthest] = witnesses;
  const isOther = (cell: PolarCell): boolean => cell.witnesses.some((witness) => witness !== farthest);
  // Lower aircraft are lost sooner behind the horizon, so they say nothing against a high one.
  const peers = farthestFirst.filter(
    (cell) => cell.band !== ON_THE_GROUND && (cell.band >= band || band >= ON_THE_GROUND),
  );
  if (new Set(peers.flatMap((cell) => cell.witnesses)).size < ENOUGH_TO_COMPARE) return farthestFirst;
  const next = farthestFirst.findIndex(isOther);
  return rangeNm > LONE_TRACK_FACTOR * farthestFirst[next].rangeNm ? farthestFirst.slice(next) : farthestFirst;
}

/** In whole nautical miles; 0 if no aircraft was heard. */
export function rangeOf(cells: readonly PolarCell[]): number {
  return Math.round(credible(cells)[0]?.rangeNm ?? 0);
}
