/** How well bytes fit a layout. */

import { type Edition, type Layout, layoutOf, type RefEdition } from './editions.js';
import { BROKEN, ILLEGAL_CODE, INCOMPLETE, INVALID, NOT_SOUND, SPARE_BITS, scannedLength } from './scan/flags.js';
import { createItemStarts } from './scan/item-starts.js';
import { scannerOf } from './scan/scanner.js';
import { BLOCK_HEADER_BYTES } from './structure.js';

/** Newest first. Each stands for the editions below it, whose records it also reads without problem. */
const DISTINCT_EDITIONS: readonly Edition[] = ['2.7', '2.1', '0.26', '0.23'];

/** A long block is judged in runs of this many records, so that one bad record does not hide what the others show. */
const RECORDS_IN_RUN = 16;

/** Misfits up to this are blemishes that healthy feeds have too. */
export const BLEMISH = 1;
/** From this on, the structure or the mandatory items are wrong. */
export const UNSOUND = 4;

const scratch = createItemStarts();

export function distinctLayouts(ref: RefEdition): Layout[] {
  return DISTINCT_EDITIONS.map((edition) => layoutOf(edition, ref));
}

/**
 * 0 if the block from `start` to `end` is spotless under `layout`; the worse it fits, the higher. The misfit of a long
 * block is the mean of its runs of records, by their bytes.
 */
export function misfit(layout: Layout, bytes: Uint8Array, start: number, end: number): number {
  const scan = scannerOf(layout);
  const first = start + BLOCK_HEADER_BYTES;
  let [sum, flags, runStart] = [0, 0, first];
  const meanWith = (lastRun: number): number => (sum + lastRun * (end - runStart)) / Math.max(1, end - first);
  for (let index = first, records = 0; index < end; records++) {
    if (records > 0 && records % RECORDS_IN_RUN === 0) {
      sum += misfitOfWholeRecords(flags) * (index - runStart);
      [flags, runStart] = [0, index];
    }
    const result = scan(bytes, index, end, scratch);
    // After a sound first record, a problem says little against the edition.
    if (result & NOT_SOUND && records > 0) return meanWith(flags & INCOMPLETE ? UNSOUND + 2 : UNSOUND);
    if (result & BROKEN) return UNSOUND + 1 + (result & INCOMPLETE ? UNSOUND : 0);
    flags |= result;
    index += scannedLength(result);
  }
  return meanWith(misfitOfWholeRecords(flags));
}

function misfitOfWholeRecords(flags: number): number {
  return (
    (flags & INCOMPLETE ? UNSOUND : 0) + (flags & INVALID ? 2 : 0) + (flags & (ILLEGAL_CODE | SPARE_BITS) ? BLEMISH : 0)
  );
}

/** How far the records from `start` on go, up to `limit` or the first record that raises one of the flags `faults`. */
export function endOfRecords(layout: Layout, bytes: Uint8Array, start: number, limit: number, faults: number): number {
  const scan = scannerOf(layout);
  let index = start;
  while (index < limit) {
    const result = scan(bytes, index, limit, scratch);
    if (result & faults) break;
    index += scannedLength(result);
  }
  return index;
}
