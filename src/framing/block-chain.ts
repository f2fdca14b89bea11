import { isFamiliarCategory, isPossibleHeader, PEEK, USUAL_BLOCK_BYTES } from '../capture/block-headers.js';
import { CATEGORY } from '../codec/editions.js';
import type { BlockStarts } from './block-starts.js';
import type { HeaderReader } from './header-reader.js';
import { isAllClean, measureBlock } from './measured-block.js';

/** A header is `credible` if noise would hardly give it, and all headers before it in the chain were credible too. */
export type Standing = 'credible' | 'unproven';

/** At a place where a block is due, this many credible headers in a row are no chance. */
const CONVINCING_CHAIN = 3;
/** A search through gigabytes of noise tries so many places that it needs a longer chain. */
const CHAIN_IN_NOISE = 6;

/**
 * Judges a block by the chain of headers after it, in which each LEN leads to the next header. If an answer needs bytes
 * that have not come, the window is left starved, and the caller asks again later.
 */
export class BlockChain {
  constructor(
    private readonly headers: HeaderReader,
    private readonly starts: BlockStarts,
  ) {}

  /** Whether a block of any category starts here, on evidence that is strong enough for any place in a run of noise. */
  isRealBlock(index: number): boolean {
    return this.headers.window.bytes[index] === CATEGORY ? this.starts.isCat021Block(index) : this.isOtherBlock(index);
  }

  /** Where a CAT021 block ends if its LEN is wrong but its records are clean, and the next block or the end follows. */
  endOfMiscounted(start: number): number | undefined {
    const { headers, starts } = this;
    const { window } = headers;
    const measured = measureBlock(window.bytes, start, window.end);
    const { end } = measured;
    window.has(measured.settledAt);
    if (!isAllClean(measured) || end - start === headers.lengthAt(start)) return undefined;
    const isFollowed = this.isSurelyFollowed(start, end) || this.isRealBlock(starts.afterGap(end));
    return isFollowed && starts.firstCat021Block(start + 1, end) === undefined ? end : undefined;
  }

  /** `previousCategory` is that of the block before: a recording of one category may have blocks of any length. */
  standingOf(index: number, previousCategory = 0): Standing {
    const { headers } = this;
    const { window, recogniser } = headers;
    const category = window.bytes[index];
    if (category === previousCategory) return 'credible';
    const length = headers.lengthAt(index);
    // Most chance values of LEN are long, so a long block needs its own category to come again after it.
    const isCredible =
      length < USUAL_BLOCK_BYTES
        ? recogniser.knowsCategory(category) || headers.isFamiliar(index)
        : headers.isFamiliar(index) && window.has(index + length + 1) && window.bytes[index + length] === category;
    return isCredible ? 'credible' : 'unproven';
  }

  /**
   * Whether the block from `start` to `end` is followed by the end of the bytes, or by a block of a known source or
   * category. If LEN pointed into the middle of a record, the bytes there would hardly pass for either.
   */
  isSurelyFollowed(start: number, end: number): boolean {
    const { headers } = this;
    const { window } = headers;
    const next = this.starts.afterGap(end);
    if (window.endsAt(next)) return true;
    if (!window.has(next + PEEK)) return false;
    if (window.bytes[next] === CATEGORY) return headers.hasKnownSource(next, start);
    return headers.hasExpectedCategory(next) && headers.isChained(next);
  }

  /** Whether another block starts where the block at `block` ends. Follows the chain until a header settles that. */
  isFollowed(block: number, standingOfBlock: Standing, chainLength = CONVINCING_CHAIN): boolean {
    const { headers } = this;
    const { window } = headers;
    let previous = block;
    let standing = standingOfBlock;
    for (let links = 0; links < chainLength; links++) {
      const index = this.starts.afterGap(previous + headers.lengthAt(previous));
      if (window.endsAt(index)) return true;
      if (!window.has(index + PEEK)) return headers.hasExpectedCategory(index) && this.mayBeCutShort(standing);
      if (this.provesBlock(index, previous, standing)) return true;
      if (!this.mayBeBlock(index)) return false;

      if (standing === 'credible') standing = this.standingOf(index, window.bytes[previous]);
      if (!window.has(index + headers.lengthAt(index))) return this.mayBeCutShort(standing);
      previous = index;
    }
    return standing === 'credible';
  }

  /** A recording that was stopped ends in the middle of a block, which says nothing against the blocks before. */
  private mayBeCutShort(standing: Standing): boolean {
    return standing === 'credible' && this.starts.container === 'stream';
  }

  /** Whether the header at `index`, where the block at `previous` ends, is proof enough without the rest of the chain. */
  private provesBlock(index: number, previous: number, standing: Standing): boolean {
    const { headers } = this;
    // This is the usual case. A LEN that is too small passes too, as it is no fault of the previous block.
    const isExpected = headers.hasExpectedCategory(index) && headers.lengthAt(index) < USUAL_BLOCK_BYTES;
    if (isExpected && standing === 'credible') return true;
    // A CAT021 block with a wild LEN is still known by its data source.
    if (headers.window.bytes[index] !== CATEGORY) return false;
    return headers.hasKnownSource(index, previous) || this.starts.isCat021Block(index);
  }

  /** A header is no link of a chain if its LEN would swallow a real CAT021 block. */
  private mayBeBlock(index: number): boolean {
    const { headers, starts } = this;
    const { bytes } = headers.window;
    const length = headers.lengthAt(index);
    if (!isPossibleHeader(bytes, index, length)) return false;
    const inner = starts.firstCat021Block(index + 1, index + length);
    return inner === undefined || (bytes[index] !== CATEGORY && starts.isDataOf(index, index + length, inner));
  }

  /**
   * The records of other categories cannot be checked. So a block of a category that came before needs a short chain
   * after it, and a block of a new category needs a long chain.
   */
  private isOtherBlock(index: number): boolean {
    const { window, recogniser } = this.headers;
    const category = window.bytes[index];
    if (!isFamiliarCategory(category)) return false;
    const isKnown = recogniser.knowsCategory(category);
    const end = this.endOfOtherBlocks(index, isKnown ? 1 : CHAIN_IN_NOISE);
    if (end === undefined || !window.has(end)) return false;
    if (isKnown && !this.isFollowed(index, 'credible', CONVINCING_CHAIN - 1)) return false;
    return this.starts.firstCat021Block(index + 1, end) === undefined;
  }

  /** Where `count` usual blocks of other categories end, if they are there. Fewer will do at the end of the input. */
  private endOfOtherBlocks(start: number, count: number): number | undefined {
    const { headers } = this;
    const { window } = headers;
    let index = start;
    for (let blocks = 0; blocks < count; blocks++) {
      if (blocks >= CONVINCING_CHAIN && window.endsAt(index)) break;
      if (!window.has(index + PEEK) || window.bytes[index] === CATEGORY || !headers.isUsual(index)) return undefined;
      const end = index + headers.lengthAt(index);
      index = blocks + 1 < count ? this.starts.afterGap(end) : end;
    }
    return index;
  }
}
