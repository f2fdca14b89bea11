/** What a scan answers: the record's length, and flags below it. */
import type { ProblemCode } from '../problems.js';

/** The notices that a scan finds; each has the flag 1 << index. */
export const SCANNED_NOTICES: readonly ProblemCode[] = [
  'spare-bits',
  'empty-extent',
  'empty-indicator',
  'empty-callsign',
];
export const [SPARE_BITS, EMPTY_EXTENT, EMPTY_INDICATOR, EMPTY_CALLSIGN] = [1, 2, 4, 8];
export const NOTICE_FLAGS = (1 << SCANNED_NOTICES.length) - 1;
/** A reserved code or an illegal character. */
export const ILLEGAL_CODE = 16;
/** A problem that leaves the record's length known, such as a value out of range. */
export const INVALID = 32;
/** A mandatory item is missing. */
export const INCOMPLETE = 64;
/** The record's length is unknown. */
export const BROKEN = 128;
/** The contents of RE do not parse. It comes with INVALID. */
export const OPAQUE = 256;
/** A record with none of these flags is sound: it is whole, and has its mandatory items. */
export const NOT_SOUND = INCOMPLETE | BROKEN;
/** A record with none of these flags is clean: it is sound, and its values are in range. */
export const NOT_CLEAN = NOT_SOUND | INVALID;
export const ANY_PROBLEM = NOT_CLEAN | ILLEGAL_CODE;

export const FLAG_BITS = 9;
export const FLAG_MASK = (1 << FLAG_BITS) - 1;

export function scannedLength(scan: number): number {
  return scan >> FLAG_BITS;
}
