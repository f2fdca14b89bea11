import { sumOf } from '../../../base/numbers.js';
import { degreesEast, SEVERAL_AIRCRAFT } from '../../cause.js';
import type { Position } from '../details.js';
import type { SourceEvidence } from '../source-evidence.js';
import { ON_THE_GROUND } from './bins.js';
import type { Cell } from './grid.js';

export interface Site extends Position {
  origin: '--site' | 'I025/600' | 'estimated';
}

/** This share of the cells, those with the strongest signals, lies round the antenna. */
const STRONGEST_SHARE = 0.03;

/** Undefined if nothing names the site, and there is no traffic to estimate it from. */
export function siteOf({ options, status }: SourceEvidence, cells: readonly Cell[]): Site | undefined {
  if (options.site) return { ...options.site, origin: '--site' };
  if (status.position && isSet(status.position)) return { ...status.position, origin: 'I025/600' };
  return cells.length > 0 ? { ...middleOf(cellsNearAntenna(cells)), origin: 'estimated' } : undefined;
}

/** A station that was never told its position sends zeros. */
function isSet({ lat, lon }: Position): boolean {
  return Math.abs(lat) <= 90 && (lat !== 0 || lon !== 0);
}

/** Signals are strongest near the antenna, and the horizon hides low aircraft that are far from it. */
function cellsNearAntenna(cells: readonly Cell[]): readonly Cell[] {
  const strength = ({ signalSum, signals }: Cell): number => signalSum / signals;
  const bySignal = cells.filter(({ signals }) => signals > 0).sort((a, b) => strength(b) - strength(a));
  const strongest = bySignal.slice(0, Math.ceil(STRONGEST_SHARE * bySignal.length));
  // Some stations fill the item with one value.
  if (bySignal.length > 0 && strength(bySignal[0]) > strength(bySignal[bySignal.length >> 1])) return strongest;
  const hasSeveral = (some: readonly Cell[]): boolean =>
    new Set(some.flatMap(({ witnesses }) => witnesses)).size >= SEVERAL_AIRCRAFT;
  return [ON_THE_GROUND, 0].map((low) => cells.filter(({ band }) => band === low)).find(hasSeveral) ?? cells;
}

/** The median of the reports, which a stray track does not move. */
function middleOf(places: readonly Cell[]): Position {
  const median = (degreesOf: (place: Position) => number): number => {
    const sorted = places.toSorted((a, b) => degreesOf(a) - degreesOf(b));
    let [index, toGo] = [0, sumOf(places, ({ reports }) => reports) / 2];
    for (; toGo > sorted[index].reports; index++) toGo -= sorted[index].reports;
    return degreesOf(sorted[index]);
  };
  const near = median(({ lon }) => lon);
  return { lat: median(({ lat }) => lat), lon: degreesEast(0, near + median(({ lon }) => degreesEast(near, lon))) };
}
