/** Finds the records of a block that does not simply add up. */
import { createDigest } from '../../codec/digest.js';
import type { Scanner } from '../../codec/scan/compiler.js';
import { BROKEN, INCOMPLETE, INVALID, SPARE_BITS, scannedLength, TROUBLE } from '../../codec/scan/flags.js';
import { BLOCK_HEADER_BYTES, NO_SOURCE, sourceOfRecord } from '../../codec/structure.js';
import { type Block, isCaptureCut } from '../findings.js';

export interface Piece {
  start: number;
  end: number;
  /** False for bytes that break off, or are no record at all. */
  isWhole: boolean;
}

const scratch = createDigest();

export function splitRecords({ bytes, start, end, flaw }: Block, scan: Scanner): Piece[] {
  const first = start + BLOCK_HEADER_BYTES;
  const source = sourceOfRecord(bytes, first, end);
  const isOwn = (index: number): boolean => source !== NO_SOURCE && sourceOfRecord(bytes, index, end) === source;

  /** A faultless record of the block's own source, and after it the block's end or another such start. */
  const isRestart = (index: number): boolean => {
    const result = isOwn(index) ? scan(bytes, index, end, scratch) : BROKEN;
    const next = index + scannedLength(result);
    return !(result & (BROKEN | INCOMPLETE | INVALID)) && (next === end || isOwn(next));
  };
  let restart = first;
  const restartAfter = (index: number): number => {
    if (restart <= index) for (restart = index + 1; restart < end && !isRestart(restart); ) restart++;
    return Math.min(restart, end);
  };

  let reach = first;
  while (reach < end) {
    const result = scan(bytes, reach, end, scratch);
    if (result & BROKEN) break;
    reach += scannedLength(result);
  }
  const addsUp = reach === end && !flaw;
  const mayBeShifted = flaw !== undefined && !isCaptureCut(flaw);

  const pieces: Piece[] = [];
  let followsTrouble = false;
  for (let index = first; index < end; ) {
    const result = scan(bytes, index, end, scratch);
    const next = index + scannedLength(result);
    // Chance bytes often parse, but without the mandatory items; shifted bytes do, but with illegal values.
    const isPlausible = index === first || isOwn(index) || (addsUp && !followsTrouble);
    const isHonest = mayBeShifted ? !(result & (INCOMPLETE | INVALID)) : isPlausible || !(result & INCOMPLETE);
    followsTrouble = (result & (TROUBLE | SPARE_BITS)) !== 0;
    if (!(result & BROKEN) && isHonest && (addsUp || next === end || isOwn(next) || restartAfter(index) >= next)) {
      pieces.push({ start: index, end: next, isWhole: true });
    } else {
      pieces.push({ start: index, end: restartAfter(index), isWhole: false });
    }
    index = pieces[pieces.length - 1].end;
  }
  return pieces;
}
