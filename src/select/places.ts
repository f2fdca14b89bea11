/** Selects by the place in the input: `--packet` and `--offset`. */

import { offsetAt, type Span } from '../capture/payload.js';
import { BLOCK_HEADER_BYTES } from '../codec/structure.js';
import type { Block } from '../framing/block.js';

/** Both ends are included. */
export type Range = readonly [first: number, last: number];

export function isInRanges(ranges: readonly Range[], value: number): boolean {
  for (const [first, last] of ranges) if (value >= first && value <= last) return true;
  return false;
}

/**
 * Whether the byte at `offset` of the input lies from `start` to `end` of the span. CAT and LEN count towards what
 * follows them, and where bytes are missing, the place at which they should be counts.
 */
export function holdsOffset(span: Span, start: number, end: number, block: Block | undefined, offset: number): boolean {
  const first = block && !block.isHeadless && start === block.start + BLOCK_HEADER_BYTES ? block.start : start;
  const limit = Math.max(end, first + 1);
  const isAt = ({ shift }: Pick<Span, 'shift'>): boolean =>
    offset - shift >= first && offset - shift < limit && offsetAt(span, offset - shift) === offset;
  return isAt(span) || (span.seams?.some(isAt) ?? false);
}
