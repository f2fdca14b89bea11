/** Finds where a block ends by reading its records, for a block whose LEN is not to be believed. */

import { isFamiliarCategory } from '../capture/block-headers.js';
import { CATEGORY, type Layout } from '../codec/editions.js';
import { distinctLayouts } from '../codec/fit.js';
import { readRecord } from '../codec/reader.js';
import { INCOMPLETE, INVALID, NOT_SOUND, scannedLength } from '../codec/scan/flags.js';
import { createItemStarts } from '../codec/scan/item-starts.js';
import { scannerOf } from '../codec/scan/scanner.js';
import { SERVICE_LAYOUTS } from '../codec/services.js';
import { BLOCK_HEADER_BYTES, MAX_BLOCK_BYTES, NO_SOURCE, sourceOfBlock, sourceOfRecord } from '../codec/structure.js';
import { SMALLEST_CAT021_BLOCK, startsLikeCat021 } from './recogniser.js';

export interface MeasuredBlock {
  /** Where the last whole record ends. With no such record, that is just after the header. */
  end: number;
  records: number;
  cleanRecords: number;
  /** With the bytes up to here at hand, no later byte can change the answer. */
  settledAt: number;
}

/** Every item at its longest makes a record of less than this. */
const LONGEST_RECORD = 4096;

const scratch = createItemStarts();

/** Only CAT021 and the station's own reports can be measured. A block of any other category has no records here. */
export function measureBlock(bytes: Uint8Array, start: number, limit: number): MeasuredBlock {
  if (bytes[start] !== CATEGORY) return measureServices(bytes, start, limit);
  // RE has a length of its own, so its edition does not matter.
  const readings = distinctLayouts('none').map((layout) => measureIn(layout, bytes, start, limit));
  const leadsOn = ({ end }: MeasuredBlock): number => Number(leadsToNextBlock(bytes, start, end, limit));
  // A record of edition 0.26 less two bytes can pass for 0.23, so of equal readings the longest wins.
  const [best] = readings.toSorted(
    (a, b) => b.cleanRecords - a.cleanRecords || leadsOn(b) - leadsOn(a) || b.end - a.end,
  );
  return { ...best, settledAt: Math.max(...readings.map(({ settledAt }) => settledAt)) };
}

export function isAllClean({ records, cleanRecords }: MeasuredBlock): boolean {
  return records > 0 && cleanRecords === records;
}

/** Whether the block at `start`, if it ends at `end`, is followed by the end, by CAT021, or by a block of its source. */
export function leadsToNextBlock(bytes: Uint8Array, start: number, end: number, limit: number): boolean {
  if (end + BLOCK_HEADER_BYTES >= limit) return end === limit;
  return (
    startsLikeCat021(bytes, end) ||
    (isFamiliarCategory(bytes[end]) && sourceOfBlock(bytes, end, limit) === sourceOfBlock(bytes, start, limit))
  );
}

function measureIn(layout: Layout, bytes: Uint8Array, start: number, limit: number): MeasuredBlock {
  const source = sourceOfBlock(bytes, start, limit);
  const all: MeasuredBlock = { end: start + BLOCK_HEADER_BYTES, records: 0, cleanRecords: 0, settledAt: 0 };
  let ofOneSource: MeasuredBlock | undefined;
  for (;;) {
    const scan = scannerOf(layout)(bytes, all.end, Math.min(limit, all.end + LONGEST_RECORD), scratch);
    // A record that has its mandatory items and yet breaks off may only be waiting for the rest of its bytes.
    all.settledAt = all.end + (scan & INCOMPLETE ? SMALLEST_CAT021_BLOCK : LONGEST_RECORD);
    if (scan & NOT_SOUND || all.end + scannedLength(scan) - start > MAX_BLOCK_BYTES) break;
    if (sourceOfRecord(bytes, all.end, limit) !== source) ofOneSource ??= { ...all };
    all.end += scannedLength(scan);
    all.records++;
    if (!(scan & INVALID)) all.cleanRecords++;
  }
  // The bytes after a block can parse by chance, so a record of another source needs the next block to bear it out.
  return ofOneSource && !leadsToNextBlock(bytes, start, all.end, limit)
    ? { ...ofOneSource, settledAt: all.settledAt }
    : all;
}

function measureServices(bytes: Uint8Array, start: number, limit: number): MeasuredBlock {
  const layout = SERVICE_LAYOUTS.get(bytes[start]);
  const source = sourceOfBlock(bytes, start, limit);
  let [end, records] = [start + BLOCK_HEADER_BYTES, 0];
  while (layout && source !== NO_SOURCE && sourceOfRecord(bytes, end, limit) === source) {
    const reading = readRecord(layout, bytes, end, Math.min(limit, end + LONGEST_RECORD, start + MAX_BLOCK_BYTES));
    if (!reading.complete) return { end, records, cleanRecords: records, settledAt: end + LONGEST_RECORD };
    [end, records] = [reading.end, records + 1];
  }
  return { end, records, cleanRecords: records, settledAt: layout ? end + SMALLEST_CAT021_BLOCK : end };
}
