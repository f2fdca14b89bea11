/**
 * Finds wrapped blocks where there is no CAT021 to go by. Records of other categories cannot be checked, so the evidence
 * is their headers: each LEN must lead to the next.
 */

import { blockLength, endOfBlocks, isFamiliarHeader, USUAL_BLOCK_BYTES } from '../../capture/block-headers.js';
import type { Span } from '../../capture/payload.js';
import { BLOCK_HEADER_BYTES } from '../../codec/structure.js';
import { RIGHT_LENGTH } from './length-rule.js';
import type { FoundBlock } from './survey.js';

/** Round blocks that cannot be checked, a longer run of bytes is more likely another protocol. */
const LONGEST_WRAPPING = 64;
const LONGEST_FILE_HEADER = 4096;
/** Chance would give this many headers in a row less than once in a million files. */
const CONVINCING_BLOCKS = 8;
/** Fewer will do if they are all that the file has, since they must then fit both of its ends. */
const BLOCKS_OF_WHOLE_FILE = 3;

interface Margins {
  before: number;
  after: number;
}

/** Nearly every category starts its records with the data source, which the top bit of the FSPEC announces. */
function isUsualHeader(bytes: Uint8Array, index: number): boolean {
  return (
    isFamiliarHeader(bytes, index) &&
    blockLength(bytes, index) < USUAL_BLOCK_BYTES &&
    bytes[index + BLOCK_HEADER_BYTES] >= 0x80
  );
}

/** The blocks of a stream that have the same number of bytes between them or their groups, all the way to `end`. */
export function surveyOtherBlocks(bytes: Uint8Array, start: number, end: number, isLast: boolean): FoundBlock[] {
  for (let first = start; first < Math.min(end, start + LONGEST_FILE_HEADER); first++) {
    for (let gap = 1; gap <= LONGEST_WRAPPING && isUsualHeader(bytes, first); gap++) {
      const blocks = chainFrom(bytes, first, end, gap);
      const isWholeFile = isLast && first - start + end - (blocks.at(-1)?.end ?? 0) === gap;
      if (blocks.length < (isWholeFile ? BLOCKS_OF_WHOLE_FILE : CONVINCING_BLOCKS)) continue;
      // Any file of equal rows can chain by chance, so rows of one size need a header in its very place.
      const hasOneSize = blocks.every((block) => block.end - block.start === blocks[0].end - first);
      if (!hasOneSize || (first - start <= gap && gap < blocks[0].end - first)) return blocks;
    }
  }
  return [];
}

/** No blocks, unless they go on to `end`, or for so long that the chain can only have broken at damage. */
function chainFrom(bytes: Uint8Array, first: number, end: number, gap: number): FoundBlock[] {
  const blocks: FoundBlock[] = [];
  let index = first;
  while (index + BLOCK_HEADER_BYTES < end && blocks.length < 2 * CONVINCING_BLOCKS) {
    if (!isUsualHeader(bytes, index)) return [];
    const blockEnd = index + blockLength(bytes, index);
    if (blockEnd <= end) blocks.push({ start: index, end: blockEnd, lengthRule: RIGHT_LENGTH });
    index = isUsualHeader(bytes, blockEnd + gap) || !isUsualHeader(bytes, blockEnd) ? blockEnd + gap : blockEnd;
  }
  return blocks;
}

/** The fewest bytes before and after the blocks of a datagram that leave only blocks. */
export function marginsOfOtherBlocks({ bytes, start, end }: Span): Margins | undefined {
  let best: Margins | undefined;
  for (let before = 0; before <= LONGEST_WRAPPING && start + before < end; before++) {
    const last = endOfBlocks(bytes, start + before, end, before === 0 ? isFamiliarHeader : isUsualHeader);
    const after = end - last;
    const isBetter = !best || before + after < best.before + best.after;
    if (last > start + before && after <= LONGEST_WRAPPING && isBetter) best = { before, after };
  }
  return best;
}
