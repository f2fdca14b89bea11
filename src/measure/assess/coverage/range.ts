/** How far a station hears. One wild track must not say. */

import type { Polar } from './bins.js';
import type { Cell } from './grid.js';

export type PolarCell = Cell & Polar;

/** Even an aircraft at FL600 is below the horizon of a mountain top at this range. */
const BEYOND_ANY_HORIZON_NM = 450;
/** An aircraft that is alone at over this many times the range of any other is taken to be a wild track. */
const LONE_TRACK_FACTOR = 1.5;
/** Among fewer aircraft than this, the farthest may well be alone by chance. */
const ENOUGH_TO_COMPARE = 8;

/** Leaves out the cells that no track bears out, and those that only a wild track can have reached. */
export function credible(cells: readonly PolarCell[]): PolarCell[] {
  const farthestFirst = cells
    .filter(({ witnesses, rangeNm }) => witnesses.length > 0 && rangeNm < BEYOND_ANY_HORIZON_NM)
    .sort((a, b) => b.rangeNm - a.rangeNm);
  if (new Set(farthestFirst.flatMap(({ witnesses }) => witnesses)).size < ENOUGH_TO_COMPARE) return farthestFirst;
  const [farthest] = farthestFirst[0].witnesses;
  const next = farthestFirst.find(({ witnesses }) => witnesses.some((witness) => witness !== farthest)) as PolarCell;
  const isAlone = farthestFirst[0].rangeNm > LONE_TRACK_FACTOR * next.rangeNm;
  return isAlone ? farthestFirst.slice(farthestFirst.indexOf(next)) : farthestFirst;
}

/** In whole nautical miles; 0 if no aircraft was heard. */
export function rangeOf(cells: readonly PolarCell[]): number {
  return Math.round(credible(cells)[0]?.rangeNm ?? 0);
}
