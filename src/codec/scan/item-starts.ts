import type { Layout, RecordLayout } from '../editions.js';
import { FieldCache } from './field-cache.js';

/**
 * Where each item of a scanned record starts, by its index in the UAP. Only the entries of items that the FSPEC
 * announces mean anything.
 */
export type ItemStarts = Int32Array;

/** The record broke off at this item, or before it. */
export const UNREAD = -1;

/** The most items that a UAP has. Their starts are followed by two words, with a bit for each item that raised a flag. */
export const MOST_ITEMS = 49;
/** A multiple of four, so that the starts can be read four at a time. */
const LENGTH = MOST_ITEMS + 3;

export function createItemStarts(): ItemStarts {
  return new Int32Array(LENGTH);
}

export function isFlagged(itemStarts: ItemStarts, index: number): boolean {
  return ((itemStarts[MOST_ITEMS + (index >> 5)] >> (index & 31)) & 1) === 1;
}

/** RE whose contents do not parse is kept as mere bytes. Its start is stored with all bits flipped. */
export function isOpaque(itemStart: number): boolean {
  return itemStart < UNREAD;
}

/** A record, and what the scanner found of it. */
export interface Scanned<OfCategory extends RecordLayout = Layout> {
  layout: OfCategory;
  bytes: Uint8Array;
  start: number;
  itemStarts: ItemStarts;
  /** Code that makes many records lends them all one cache. A record with no cache gets its own when first read. */
  fieldCache?: FieldCache;
}

/** Where an item that the record has starts. */
export function startOfItem(itemStarts: ItemStarts, index: number): number {
  return isOpaque(itemStarts[index]) ? ~itemStarts[index] : itemStarts[index];
}

/** The item starts of the same record, moved to the start of its bytes. */
export function movedItemStarts(itemStarts: ItemStarts, start: number): ItemStarts {
  return itemStarts.map((itemStart, index) =>
    index >= MOST_ITEMS || itemStart === UNREAD
      ? itemStart
      : isOpaque(itemStart)
        ? itemStart + start
        : itemStart - start,
  );
}

/** The memory that one scanned record after another may borrow. */
export function createScanMemory(): Required<Pick<Scanned, 'itemStarts' | 'fieldCache'>> {
  return { itemStarts: createItemStarts(), fieldCache: new FieldCache() };
}
