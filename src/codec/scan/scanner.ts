/**
 * The fast path's check. It finds where a record ends, notes where each item starts, and raises flags, but builds nothing
 * and explains nothing. That is the reader's job.
 */

import { remembered } from '../../base/remembered.js';
import type { Item } from '../definitions/nodes.js';
import { type Layout, perLayout, type RecordLayout } from '../editions.js';
import { announces, presenceMasks, skipFspec } from '../structure.js';
import { compileItem, compileUsualRecord, GAVE_UP, type Scanner } from './compiler.js';
import { BROKEN, EMPTY_INDICATOR, FLAG_BITS, FLAG_MASK, INCOMPLETE, OPAQUE } from './flags.js';
import { isFlagged, MOST_ITEMS, type Scanned, startOfItem, UNREAD } from './item-starts.js';

/** After this many whole records, the items seen so far count as usual. It is compiled again at four times as many. */
const RECORDS_BEFORE_COMPILING = 1024;

/** Editions share the functions of the items that they share. Each is compiled when it is first met. */
const itemScannerOf: (item: Item) => Scanner = remembered(compileItem);

/** Any record, with a call for each item. */
export const scannerOf: (layout: Layout) => Scanner = perLayout(({ record, mandatory }) => {
  const { subfields } = record;
  const octets = subfields.length / 7;
  const required = presenceMasks(record, (item) => mandatory.includes(item?.name ?? ''));
  const scanners = subfields.map(
    (item, index): Scanner =>
      (...operands) => {
        if (!item) return BROKEN;
        scanners[index] = itemScannerOf(item);
        return scanners[index](...operands);
      },
  );

  return function scan(bytes, start, limit, itemStarts) {
    let index = start;
    let announced = 0;
    let missing = 0;
    let octet: number;
    itemStarts[MOST_ITEMS] = itemStarts[MOST_ITEMS + 1] = 0;
    do {
      if (index >= limit || index - start === octets) {
        itemStarts.fill(UNREAD, 0, MOST_ITEMS);
        return BROKEN | INCOMPLETE;
      }
      octet = bytes[index];
      announced |= octet;
      missing |= required[index++ - start] & ~octet;
    } while (octet & 1);
    const fspecEnd = index;
    for (let unsent = fspecEnd - start; unsent < octets; unsent++) missing |= required[unsent];
    let flags = (missing ? INCOMPLETE : 0) | (octet === 0 ? EMPTY_INDICATOR : 0);
    if (announced < 2) return flags | BROKEN;

    // An octet has 24 leading zeros as a word.
    for (let at = start, first = -24; at < fspecEnd; at++, first += 7) {
      for (let bits = bytes[at] & 0xfe; bits !== 0; ) {
        const zeros = Math.clz32(bits);
        bits ^= 0x80000000 >>> zeros;
        const result = scanners[first + zeros](bytes, index, limit, itemStarts);
        flags |= result & FLAG_MASK;
        if (result & BROKEN) {
          itemStarts.fill(UNREAD, first + zeros, MOST_ITEMS);
          return flags;
        }
        itemStarts[first + zeros] = result & OPAQUE ? ~index : index;
        if (result & FLAG_MASK) itemStarts[MOST_ITEMS + ((first + zeros) >> 5)] |= 1 << (first + zeros);
        index += result >> FLAG_BITS;
      }
    }
    return ((index - start) << FLAG_BITS) | flags;
  };
});

/** The flags that one item of a scanned record raises; 0 if the record does not have it. */
export function flagsOfItem({ layout, bytes, itemStarts }: Scanned<RecordLayout>, end: number, index: number): number {
  if (!isFlagged(itemStarts, index)) return 0;
  const scanItem = itemScannerOf(layout.record.subfields[index] as Item);
  return scanItem(bytes, startOfItem(itemStarts, index), end, itemStarts) & FLAG_MASK;
}

/**
 * For the bulk of the records. One function for a whole record is twice as fast as a call for each item, but V8
 * recompiles it whenever it takes a new branch. So it is made for the usual items alone, and kept from damage.
 */
export function createBulkScanner(layout: Layout, recordsBeforeCompiling = RECORDS_BEFORE_COMPILING): Scanner {
  const general = scannerOf(layout);
  const { subfields } = layout.record;

  let special: Scanner | undefined;
  let compileAt = recordsBeforeCompiling;
  let wholeRecords = 0;

  const seen = new Uint8Array(subfields.length / 7);
  const noteItems = (bytes: Uint8Array, start: number, limit: number): void => {
    for (let index = skipFspec(bytes, start, limit) - 1; index >= start; index--)
      seen[index - start] |= bytes[index] | 1;
    if (++wholeRecords < compileAt) return;
    special = compileUsualRecord(
      layout,
      subfields.map((item, index) => (announces(seen, 0, seen.length, index) ? item : undefined)),
    );
    compileAt *= 4;
  };

  return (bytes, start, limit, itemStarts) => {
    const quick = special ? special(bytes, start, limit, itemStarts) : GAVE_UP;
    if (quick !== GAVE_UP) return quick;
    const result = general(bytes, start, limit, itemStarts);
    if (!(result & (BROKEN | INCOMPLETE | OPAQUE))) noteItems(bytes, start, limit);
    return result;
  };
}

export const bulkScannerOf: (layout: Layout) => Scanner = perLayout(createBulkScanner);
