/** What differs between two records that are the same report. */

import { remembered } from '../../base/remembered.js';
import type { Layout } from '../../codec/editions.js';
import { nodesByPath } from '../../codec/structure.js';
import { ItemDiffer } from './item-differences.js';
import type { Pair } from './kept-record.js';
import { viewDifferences } from './view-differences.js';

/** `dropped`: A has it, and B does not. */
export type Change = 'changed' | 'dropped' | 'added';

export interface Difference {
  /** A path in `items`, without the indexes of entries; a key of the everyday view; or `hex`. */
  path: string;
  change: Change;
  /** B's value less A's, if it is a quantity; else NaN. */
  by: number;
  unit: string;
}

export function differenceAt(path: string, change: Change = 'changed', by = Number.NaN, unit = ''): Difference {
  return { path, change, by, unit };
}

/**
 * Whether two layouts give their items the same meaning. Editions 2.x only add fields to each other, and which of them a
 * feed shows as can hang on a single record.
 */
export function shareItems(a: Layout, b: Layout): boolean {
  return a === b || (a.family === 2 && b.family === 2);
}

/** The items that a key of the everyday view is read from. To ignore either is to ignore both. */
const VIEW_SOURCES: Readonly<Record<string, readonly string[]>> = {
  callsign: ['I170'],
  squawk: ['I070.MODE3A'],
  timeOfDay: ['I030', 'I071', 'I073'],
  lat: ['I130.LAT', 'I131.LAT'],
  lon: ['I130.LON', 'I131.LON'],
  flightLevel: ['I145'],
  groundSpeedKt: ['I160.GS', 'RE.SGV.GSS'],
  trackDeg: ['I160.TA', 'RE.SGV.HGT'],
  source: ['I010'],
};

export function canIgnore(field: string): boolean {
  return Object.hasOwn(VIEW_SOURCES, field) || nodesByPath().has(field);
}

export class Differ {
  readonly ignores: (path: string) => boolean;
  private readonly items: ItemDiffer;

  constructor(ignored: readonly string[]) {
    const paths = ignored.flatMap((field) => VIEW_SOURCES[field] ?? field);
    const isCovered = (path: string): boolean => paths.some((above) => `${path}.`.startsWith(`${above}.`));
    this.ignores = remembered((path: string) => (VIEW_SOURCES[path] ?? [path]).some(isCovered));
    this.items = new ItemDiffer(this.ignores);
  }

  /** The last pair differed in a field that is ignored. */
  get hasIgnored(): boolean {
    return this.items.hasIgnored;
  }

  between(pair: Pair): Difference[] {
    const { a, b } = pair;
    if (shareItems(a.layout, b.layout)) return this.items.between(pair);
    return viewDifferences(a.scanned(), b.scanned()).filter(({ path }) => !this.ignores(path));
  }
}
