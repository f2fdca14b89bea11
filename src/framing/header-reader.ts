import { blockLength, isFamiliarHeader, PEEK, USUAL_BLOCK_BYTES } from '../capture/block-headers.js';
import type { Window } from '../capture/window.js';
import { CATEGORY } from '../codec/editions.js';
import { BLOCK_HEADER_BYTES, sourceOfBlock } from '../codec/structure.js';
import { leadsToNextBlock, measureBlock } from './measured-block.js';
import { type Recogniser, SMALLEST_CAT021_BLOCK, startsLikeCat021 } from './recogniser.js';
import { BY_RECORDS, lengthBy, RIGHT_LENGTH } from './wrapping/length-rule.js';
import { UNWRAPPED } from './wrapping/stream-wrapping.js';

/**
 * Reads what may be a block's header in a window, and allows for a sender that gets LEN wrong in every block. If an
 * answer needs bytes that have not come, the window is left starved, and the caller asks again later.
 */
export class HeaderReader {
  /** The bytes that the sender puts between blocks, and the way in which it writes LEN. */
  wrapping = UNWRAPPED;

  constructor(
    readonly window: Window,
    readonly recogniser: Recogniser,
  ) {}

  lengthAt(index: number): number {
    const written = blockLength(this.window.bytes, index);
    return this.wrapping.lengthRule === RIGHT_LENGTH ? written : this.correctedLength(index, written);
  }

  isFamiliar(index: number): boolean {
    return isFamiliarHeader(this.window.bytes, index, this.lengthAt(index));
  }

  /** The header is familiar, and its block is not long. */
  isUsual(index: number): boolean {
    return this.window.has(index + PEEK) && this.isFamiliar(index) && this.lengthAt(index) < USUAL_BLOCK_BYTES;
  }

  /** The header is usual, and its LEN leads to another usual header or to the end, with or without the gap. */
  isChained(index: number): boolean {
    if (!this.isUsual(index)) return false;
    const end = index + this.lengthAt(index);
    const afterGap = end + this.wrapping.gap;
    return this.window.has(end) && (this.isUsual(end) || this.isUsual(afterGap) || !this.window.has(afterGap + PEEK));
  }

  /** The category is CAT021, or the input has carried it before. */
  hasExpectedCategory(index: number): boolean {
    const category = this.window.bytes[index];
    return category === CATEGORY || this.recogniser.knowsCategory(category);
  }

  /** The header is of CAT021, and its data source has come before or is that of the block at `previous`. */
  hasKnownSource(index: number, previous: number): boolean {
    const { window } = this;
    const { bytes } = window;
    if (!startsLikeCat021(bytes, index) || !window.has(index + SMALLEST_CAT021_BLOCK)) return false;
    const source = sourceOfBlock(bytes, index, window.end);
    return this.recogniser.knowsSource(source) || source === sourceOfBlock(bytes, previous, window.end);
  }

  /**
   * Undoes the sender's mistake in LEN. But another sender in the same stream may count rightly, and so may this sender
   * in its other categories. So LEN is taken as written if it fits the block, and the corrected length does not.
   */
  private correctedLength(index: number, written: number): number {
    const { window } = this;
    const { bytes } = window;
    const { lengthRule } = this.wrapping;
    if (lengthRule === BY_RECORDS) window.has(measureBlock(bytes, index, window.end).settledAt);
    const corrected = lengthBy(lengthRule, bytes, index, window.end);
    const isMeasuredByRecords = lengthRule === BY_RECORDS && bytes[index] === CATEGORY;
    if (isMeasuredByRecords || this.fitsBlock(index, corrected)) return corrected;
    return this.fitsBlock(index, written) ? written : corrected;
  }

  /** A length fits a CAT021 block if clean records fill it. For another category, the length must lead to a block. */
  private fitsBlock(start: number, length: number): boolean {
    const { window } = this;
    const { bytes } = window;
    const end = start + length;
    if (length <= BLOCK_HEADER_BYTES || length >= USUAL_BLOCK_BYTES || !window.has(end)) return false;
    if (bytes[start] === CATEGORY) return this.recogniser.isClean(bytes, start, end);
    const isEndOrBlock = (next: number): boolean =>
      window.endsAt(next) ||
      (window.has(next + SMALLEST_CAT021_BLOCK) && leadsToNextBlock(bytes, start, next, window.end));
    return isEndOrBlock(end) || isEndOrBlock(end + this.wrapping.gap);
  }
}
