import { blockLength } from '../../capture/block-headers.js';
import type { Problem } from '../../codec/problems.js';
import { BLOCK_HEADER_BYTES } from '../../codec/structure.js';
import { plural } from '../../codec/wording.js';
import type { Block } from '../block.js';

/** How a sender writes LEN. Some get it wrong in the same way in every block. */
export interface LengthRule {
  littleEndian: boolean;
  /** The bytes of the block that LEN leaves out; negative if it counts too many. */
  uncounted: number;
}

export const RIGHT_LENGTH: LengthRule = { littleEndian: false, uncounted: 0 };

/** The right one first, and then the likelier mistakes. */
export const LENGTH_RULES: readonly LengthRule[] = [
  RIGHT_LENGTH,
  ...[0, 3, 1, 2, -1, -2, -3, -4]
    .flatMap((uncounted) => [false, true].map((littleEndian) => ({ littleEndian, uncounted })))
    .slice(1),
];

export function lengthBy({ littleEndian, uncounted }: LengthRule, bytes: Uint8Array, index: number): number {
  return (littleEndian ? bytes[index + 1] | (bytes[index + 2] << 8) : blockLength(bytes, index)) + uncounted;
}

/** What the sender does wrong, in words. */
export function describeMistake({ littleEndian, uncounted }: LengthRule): string {
  const count =
    uncounted === BLOCK_HEADER_BYTES
      ? 'leaves out the 3 bytes of CAT and LEN'
      : `is ${plural(Math.abs(uncounted), 'byte')} too ${uncounted > 0 ? 'small' : 'large'}`;
  const mistakes = [littleEndian && 'is little-endian', uncounted !== 0 && count].filter(Boolean).join(' and ');
  return `in every block, LEN ${mistakes}; expected the length of the whole block, high byte first. The blocks were read with that put right`;
}

/** The one error for all the blocks, placed at the first. */
export function mistakeAt({ start }: Block, rule: LengthRule): Problem {
  return {
    code: 'block-length',
    start: start + 1,
    end: start + BLOCK_HEADER_BYTES,
    message: describeMistake(rule),
    isOfEveryBlock: true,
  };
}
