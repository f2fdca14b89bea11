/**
 * The fast path's check. It finds where a record ends, fills a digest and raises flags, but builds nothing
 * and explains nothing. That is the reader's job.
 */
import type { Item } from '../definitions/nodes.js';
import { type Layout, perLayout } from '../editions.js';
import { announces, presenceBit, skipFspec } from '../structure.js';
import { clearDigest, compileItem, compileUsualRecord, GAVE_UP, type Scanner } from './compiler.js';
import { BROKEN, EMPTY_INDICATOR, FLAG_BITS, FLAG_MASK, INCOMPLETE, TROUBLE } from './flags.js';

/** This many clean records teach which items are usual. Each later lesson is four times as long. */
const FIRST_LESSON = 1024;

/** Editions share the functions of the items that they share. */
const itemScanners = new Map<Item | undefined, Scanner>();

/** Any record, with a call for each item. An item's function is compiled when it is first met. */
export const scannerOf: (layout: Layout) => Scanner = perLayout(({ record, mandatory }) => {
  const { subfields } = record;
  const octets = subfields.length / 7;
  const maskOf = (test: (item: Item | undefined) => boolean): Uint8Array => {
    const masks = new Uint8Array(octets);
    subfields.forEach((item, index) => {
      const [octet, mask] = presenceBit(record, index);
      if (test(item)) masks[octet] |= mask;
    });
    return masks;
  };
  const required = maskOf((item) => mandatory.includes(item?.name ?? ''));
  const unused = maskOf((item) => !item);
  const scanners = subfields.map(
    (item, index): Scanner =>
      (...operands) => {
        scanners[index] = itemScanners.get(item) ?? compileItem(item as Item);
        itemScanners.set(item, scanners[index]);
        return scanners[index](...operands);
      },
  );

  return function scan(bytes, start, limit, digest) {
    let index = start;
    let announced = 0;
    let missing = 0;
    let unknown = 0;
    let octet: number;
    do {
      if (index >= limit || index - start === octets) return BROKEN | INCOMPLETE;
      octet = bytes[index];
      announced |= octet;
      missing |= required[index - start] & ~octet;
      unknown |= unused[index++ - start] & octet;
    } while (octet & 1);
    const fspecEnd = index;
    for (let unsent = fspecEnd - start; unsent < octets; unsent++) missing |= required[unsent];
    let flags = (missing ? INCOMPLETE : 0) | (octet === 0 ? EMPTY_INDICATOR : 0);
    if (unknown || announced < 2) return flags | BROKEN;

    clearDigest(digest);
    // An octet has 24 leading zeros as a word.
    for (let at = start, first = -24; at < fspecEnd; at++, first += 7) {
      for (let bits = bytes[at] & 0xfe; bits !== 0; ) {
        const zeros = Math.clz32(bits);
        bits ^= 0x80000000 >>> zeros;
        const result = scanners[first + zeros](bytes, index, limit, digest);
        flags |= result & FLAG_MASK;
        if (result & BROKEN) return flags;
        index += result >> FLAG_BITS;
      }
    }
    return ((index - start) << FLAG_BITS) | flags;
  };
});

/**
 * For the bulk of the records. One function for a whole record is twice as fast as a call for each item, but V8
 * recompiles it whenever it takes a new branch. So it is made for the usual items alone, and kept from damage.
 */
export function createBulkScanner(layout: Layout, firstLesson = FIRST_LESSON): Scanner {
  const general = scannerOf(layout);
  const { subfields } = layout.record;

  let special: Scanner | undefined;
  let lesson = firstLesson;
  let learnt = 0;

  const seen = new Uint8Array(subfields.length / 7);
  const learn = (bytes: Uint8Array, start: number, limit: number): void => {
    for (let index = skipFspec(bytes, start, limit) - 1; index >= start; index--)
      seen[index - start] |= bytes[index] | 1;
    if (++learnt < lesson) return;
    special = compileUsualRecord(
      layout,
      subfields.map((item, index) => (announces(seen, 0, seen.length, index) ? item : undefined)),
    );
    lesson *= 4;
  };

  return (bytes, start, limit, digest) => {
    const quick = special ? special(bytes, start, limit, digest) : GAVE_UP;
    if (quick !== GAVE_UP) return quick;
    const result = general(bytes, start, limit, digest);
    if (!(result & TROUBLE)) learn(bytes, start, limit);
    return result;
  };
}

export const bulkScannerOf: (layout: Layout) => Scanner = perLayout(createBulkScanner);
