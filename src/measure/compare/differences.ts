/** What differs between two records that are the same report. */

import { remembered } from '../../base/remembered.js';
import type { Layout } from '../../codec/editions.js';
import { createScanMemory } from '../../codec/scan/item-starts.js';
import { nodesByPath } from '../../codec/structure.js';
import { KEY_BY_NAME } from '../../records/line-keys.js';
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

/** The fields that a key is read from. To ignore either is to ignore both. A path in `items` stands for itself. */
function pathsBehind(field: string): readonly string[] {
  return KEY_BY_NAME.get(field)?.paths ?? [field];
}

export function canIgnore(field: string): boolean {
  return KEY_BY_NAME.get(field)?.paths !== undefined || nodesByPath().has(field);
}

export class Differ {
  private readonly memoryA = createScanMemory();
  private readonly memoryB = createScanMemory();
  readonly ignores: (path: string) => boolean;
  private readonly items: ItemDiffer;

  constructor(ignored: readonly string[]) {
    const paths = ignored.flatMap(pathsBehind);
    const isCovered = (path: string): boolean => paths.some((above) => `${path}.`.startsWith(`${above}.`));
    this.ignores = remembered((path: string) => pathsBehind(path).some(isCovered));
    this.items = new ItemDiffer(this.ignores);
  }

  /** The last pair differed in a field that is ignored. */
  get hasIgnored(): boolean {
    return this.items.hasIgnored;
  }

  between(pair: Pair): Difference[] {
    const { a, b } = pair;
    if (shareItems(a.layout, b.layout)) return this.items.between(pair);
    return viewDifferences(a.scanned(this.memoryA), b.scanned(this.memoryB)).filter(({ path }) => !this.ignores(path));
  }
}
