/** How well bytes fit a layout. */

import { type Edition, type Layout, layoutOf, type RefEdition } from './editions.js';
import { BROKEN, ILLEGAL_CODE, INCOMPLETE, INVALID, SPARE_BITS, scannedLength } from './scan/flags.js';
import { createPlaces } from './scan/places.js';
import { scannerOf } from './scan/scanner.js';
import { BLOCK_HEADER_BYTES } from './structure.js';

/** Newest first. Each stands for the editions below it, whose records it also reads without problem. */
const DISTINCT_EDITIONS: readonly Edition[] = ['2.7', '2.1', '0.26', '0.23'];

/** Enough to be sure of a block, and a bound on the work that one header can cause. */
const RECORDS_JUDGED = 16;

/** Misfits up to this are blemishes that healthy feeds have too. */
export const BLEMISH = 1;
/** From this on, the structure or the mandatory items are wrong. */
export const UNSOUND = 4;

const scratch = createPlaces();

export function distinctLayouts(ref: RefEdition): Layout[] {
  return DISTINCT_EDITIONS.map((edition) => layoutOf(edition, ref));
}

/** 0 if the block from `start` to `end` is spotless under `layout`; the worse it fits, the higher. */
export function misfit(layout: Layout, bytes: Uint8Array, start: number, end: number): number {
  const scan = scannerOf(layout);
  let flags = 0;
  let index = start + BLOCK_HEADER_BYTES;
  for (let records = 0; records < RECORDS_JUDGED && index < end; records++) {
    const result = scan(bytes, index, end, scratch);
    // After a sound first record, a problem says little against the edition.
    if (result & (BROKEN | INCOMPLETE) && records > 0) return flags & INCOMPLETE ? UNSOUND + 2 : UNSOUND;
    if (result & BROKEN) return UNSOUND + 1 + (result & INCOMPLETE ? UNSOUND : 0);
    flags |= result;
    index += scannedLength(result);
  }
  return (
    (flags & INCOMPLETE ? UNSOUND : 0) + (flags & INVALID ? 2 : 0) + (flags & (ILLEGAL_CODE | SPARE_BITS) ? BLEMISH : 0)
  );
}
