import {
  blockLength,
  endOfBlocks,
  isFamiliarCategory,
  isFamiliarHeader,
  isPossibleHeader,
} from '../capture/block-headers.js';
import { wordsOf } from '../capture/payload.js';
import type { Window } from '../capture/window.js';
import { CATEGORY } from '../codec/editions.js';
import { BLOCK_HEADER_BYTES, sourceOfBlock } from '../codec/structure.js';
import { type Recogniser, SMALLEST_CAT021_BLOCK, startsLikeCat021, USUAL_BLOCK_BYTES } from './recogniser.js';
import { lengthBy, RIGHT_LENGTH } from './wrapping/length-rule.js';
import { SHORTEST_GROUP_GAP, UNWRAPPED } from './wrapping/stream-wrapping.js';

/** A datagram is known to end where its bytes do. A stream may have been cut anywhere. */
export type Container = 'datagram' | 'stream';

/** A header is `credible` if noise would hardly give it, and all headers before it in the chain were too. */
export type Standing = 'credible' | 'unproven';

/** A header and the first octet of its FSPEC. */
export const PEEK = BLOCK_HEADER_BYTES + 1;

const FOUR_CATEGORIES = CATEGORY * 0x01010101;
/** This many credible headers in a row are no chance: at one given place, and anywhere in gigabytes of noise. */
const CONVINCING_CHAIN = 3;
const CHAIN_IN_NOISE = 6;

/**
 * Answers whether a block starts at some place in a window. If an answer needs bytes that have not come, the window is
 * left starved, and the caller asks again later.
 */
export class BlockStarts {
  wrapping = UNWRAPPED;

  constructor(
    private readonly window: Window,
    private readonly recogniser: Recogniser,
    private readonly container: Container,
  ) {}

  lengthAt(index: number): number {
    const { bytes } = this.window;
    const { lengthRule } = this.wrapping;
    if (lengthRule === RIGHT_LENGTH) return blockLength(bytes, index);
    const isClean = (length: number): boolean =>
      length < USUAL_BLOCK_BYTES &&
      this.window.has(index + length) &&
      this.recogniser.isClean(bytes, index, index + length);
    // Another sender in the same stream may count rightly.
    const [ruled, plain] = [lengthBy(lengthRule, bytes, index), blockLength(bytes, index)];
    return startsLikeCat021(bytes, index) && !isClean(ruled) && isClean(plain) ? plain : ruled;
  }

  isFamiliar(index: number): boolean {
    return isFamiliarHeader(this.window.bytes, index, this.lengthAt(index));
  }

  /** Where the next block is due, after one that ends at `end`. A wrapping may be missing, as inside a datagram. */
  afterGap(end: number): number {
    const { window } = this;
    const { gap, isAlways } = this.wrapping;
    // So short a gap is never found round groups of blocks, and would be missing because a block has lost as much.
    const mayBeMissing = gap >= SHORTEST_GROUP_GAP || !isAlways;
    if (gap === 0 || window.endsAt(end) || (mayBeMissing && this.isCat021Block(end))) return end;
    // A stream ends in its last trailer. A datagram's has been taken off already.
    if (!window.has(end + gap + PEEK)) return this.container === 'stream' ? Math.min(end + gap, window.end) : end;
    // A broken block may happen to be as long as the gap.
    if (
      mayBeMissing &&
      startsLikeCat021(window.bytes, end) &&
      this.recogniser.isFromKnownSource(window.bytes, end, end + gap)
    )
      return end;
    if (startsLikeCat021(window.bytes, end + gap) || this.isChained(end + gap)) return end + gap;
    return mayBeMissing && (startsLikeCat021(window.bytes, end) || this.isChained(end)) ? end : end + gap;
  }

  /** A usual header, whose LEN leads to another or to the end, with or without the gap. */
  private isChained(index: number): boolean {
    const { window } = this;
    const isUsual = (at: number): boolean =>
      window.has(at + PEEK) && this.isFamiliar(at) && this.lengthAt(at) < USUAL_BLOCK_BYTES;
    if (!isUsual(index)) return false;
    const end = index + this.lengthAt(index);
    const next = end + this.wrapping.gap;
    return window.has(end) && (isUsual(end) || isUsual(next) || !window.has(next + PEEK));
  }

  /** On evidence that is strong enough for any place in a run of noise. */
  isRealBlock(index: number): boolean {
    return this.window.bytes[index] === CATEGORY ? this.isCat021Block(index) : this.isOtherBlock(index);
  }

  firstCat021Block(from: number, to: number): number | undefined {
    const { window } = this;
    const { bytes } = window;
    const last = Math.min(to, window.end);
    const words = wordsOf(bytes);
    for (let index = from; index < last; index += 4) {
      // Every byte of every block comes through here, so four are tested at once for being 21.
      const differences = index + 4 <= last ? words.getInt32(index, true) ^ FOUR_CATEGORIES : 0;
      if (((differences - 0x01010101) & ~differences & 0x80808080) === 0) continue;
      for (let candidate = index; candidate < index + 4 && candidate < last; candidate++) {
        if (bytes[candidate] === CATEGORY && this.isCat021Block(candidate)) return candidate;
      }
    }
    window.has(to);
    return undefined;
  }

  /** Whether what looks like a block at `inner` is only data of the block from `start` to `end`. */
  isDataOf(start: number, end: number, inner: number): boolean {
    const { recogniser, window } = this;
    const { bytes } = window;
    const isCat021 = bytes[start] === CATEGORY;
    // The bytes of a wild LEN are not waited for.
    const isWild =
      end - start >= USUAL_BLOCK_BYTES && !(isCat021 && recogniser.mayBeSound(bytes, start, Math.min(end, window.end)));
    if (isWild || !window.has(end)) return false;
    // These two are what a block that was spliced in looks like.
    const isOfThisFeed =
      recogniser.isFromKnownSource(bytes, inner, end) ||
      sourceOfBlock(bytes, inner, end) === sourceOfBlock(bytes, start, end);
    // In a wrapping, blocks cannot be counted off by LEN alone, so that is taken as given.
    const fillsTheRest = this.wrapping === UNWRAPPED ? endOfBlocks(bytes, inner, end) === end : isOfThisFeed;

    if (!isCat021) {
      // Another category may carry anything. Only in a stream can a real block have been spliced into it.
      const isSpliced = this.container === 'stream' && isOfThisFeed && fillsTheRest;
      return this.isFamiliar(start) && !isSpliced;
    }
    if (!recogniser.isSound(bytes, start, end)) return false;
    if (recogniser.mayHoldHeader(bytes, start, end, inner)) return true;
    const endsInside = inner + this.lengthAt(inner) <= end;
    return endsInside ? !fillsTheRest : !isOfThisFeed && recogniser.isClean(bytes, start, end);
  }

  /** `previousCategory` is that of the block before: a recording of one category may have blocks of any length. */
  standingOf(index: number, previousCategory = 0): Standing {
    const { bytes } = this.window;
    if (bytes[index] === previousCategory) return 'credible';
    const length = this.lengthAt(index);
    if (length < USUAL_BLOCK_BYTES)
      return this.recogniser.knowsCategory(bytes[index]) || this.isFamiliar(index) ? 'credible' : 'unproven';
    // Most chance values of LEN are long, so a long block needs its own category to come again after it.
    if (!this.isFamiliar(index) || !this.window.has(index + length + 1)) return 'unproven';
    return bytes[index + length] === bytes[index] ? 'credible' : 'unproven';
  }

  /**
   * Whether the end of the bytes, or a block that is to be expected, comes after the block from `start` to `end`. The
   * middle of a record would hardly pass for either.
   */
  isSurelyFollowed(start: number, end: number): boolean {
    const { window } = this;
    const next = this.afterGap(end);
    if (window.endsAt(next)) return true;
    if (!window.has(next + PEEK)) return false;
    if (window.bytes[next] === CATEGORY) return this.hasKnownSource(next, start);
    return this.isExpectedCategory(next) && this.isChained(next);
  }

  /** Whether a block starts where the one at `block` ends. It follows the chain of headers until one settles that. */
  isFollowed(block: number, standingOfBlock: Standing, chainLength = CONVINCING_CHAIN): boolean {
    const { window } = this;
    const { bytes } = window;
    let previous = block;
    let standing = standingOfBlock;
    for (let headers = 0; headers < chainLength; headers++) {
      const index = this.afterGap(previous + this.lengthAt(previous));
      if (window.endsAt(index)) return true;
      if (!window.has(index + PEEK)) return this.isExpectedCategory(index) && this.mayBeCutShort(standing);
      if (this.provesBlock(index, previous, standing)) return true;
      if (!this.mayBeBlock(index)) return false;

      if (standing === 'credible') standing = this.standingOf(index, bytes[previous]);
      if (!window.has(index + this.lengthAt(index))) return this.mayBeCutShort(standing);
      previous = index;
    }
    return standing === 'credible';
  }

  private isExpectedCategory(index: number): boolean {
    const category = this.window.bytes[index];
    return category === CATEGORY || this.recogniser.knowsCategory(category);
  }

  /** A recording that was stopped ends in mid-block, and that says nothing against the blocks before. */
  private mayBeCutShort(standing: Standing): boolean {
    return standing === 'credible' && this.container === 'stream';
  }

  /** Whether the header at `index`, which is where `previous` ends, is enough without a look at what follows it. */
  private provesBlock(index: number, previous: number, standing: Standing): boolean {
    const { bytes } = this.window;
    // The usual case. A LEN that is too small passes too: that is the next block's problem, not this one's.
    const isUsual = this.isExpectedCategory(index) && this.lengthAt(index) < USUAL_BLOCK_BYTES;
    if (isUsual && standing === 'credible') return true;
    // A block with a wild LEN is still known by its data source.
    return bytes[index] === CATEGORY && (this.hasKnownSource(index, previous) || this.isCat021Block(index));
  }

  /** A header is no link of a chain if its LEN would swallow a real block. */
  private mayBeBlock(index: number): boolean {
    const { bytes } = this.window;
    if (!isPossibleHeader(bytes, index, this.lengthAt(index))) return false;
    const end = index + this.lengthAt(index);
    const inner = this.firstCat021Block(index + 1, end);
    return inner === undefined || (bytes[index] !== CATEGORY && this.isDataOf(index, end, inner));
  }

  private hasKnownSource(index: number, previous: number): boolean {
    const { window } = this;
    const { bytes } = window;
    if (!startsLikeCat021(bytes, index) || !window.has(index + SMALLEST_CAT021_BLOCK)) return false;
    const source = sourceOfBlock(bytes, index, window.end);
    return this.recogniser.knowsSource(source) || source === sourceOfBlock(bytes, previous, window.end);
  }

  private isCat021Block(index: number): boolean {
    const { window, recogniser } = this;
    const { bytes } = window;
    if (!window.has(index + PEEK) || !startsLikeCat021(bytes, index)) return false;
    const end = index + this.lengthAt(index);
    if (!window.has(end)) return false;
    if (!recogniser.isSound(bytes, index, end)) return this.isLongBlockWithFault(index, end);
    if (recogniser.isFromKnownSource(bytes, index, end) || recogniser.isClean(bytes, index, end)) return true;
    // A new source with an illegal value could be chance, unless another CAT021 header or the end follows.
    return window.endsAt(end) || (window.has(end + PEEK) && this.isFamiliar(end) && bytes[end] === CATEGORY);
  }

  /** A fault in a late record must not cost all the others. The next header shows that LEN is right. */
  private isLongBlockWithFault(start: number, end: number): boolean {
    const { window } = this;
    if (!this.recogniser.startsSoundly(window.bytes, start, end)) return false;
    const next = this.afterGap(end);
    return window.endsAt(next) || (window.has(next + PEEK) && this.hasKnownSource(next, start));
  }

  /** Records of other categories cannot be checked, so it takes a category that came before, or a long chain. */
  private isOtherBlock(index: number): boolean {
    const { window } = this;
    const category = window.bytes[index];
    if (!isFamiliarCategory(category)) return false;
    const isKnown = this.recogniser.knowsCategory(category);
    const end = this.endOfOtherBlocks(index, isKnown ? 1 : CHAIN_IN_NOISE);
    if (end === undefined || !window.has(end)) return false;
    if (isKnown && !this.isFollowed(index, 'credible', CONVINCING_CHAIN - 1)) return false;
    return this.firstCat021Block(index + 1, end) === undefined;
  }

  /** Where `count` usual blocks of other categories end, if they are there. Fewer will do at the end of the input. */
  private endOfOtherBlocks(start: number, count: number): number | undefined {
    const { window } = this;
    const { bytes } = window;
    let index = start;
    for (let blocks = 0; blocks < count; blocks++) {
      if (blocks >= CONVINCING_CHAIN && window.endsAt(index)) break;
      if (!window.has(index + PEEK) || bytes[index] === CATEGORY || !this.isFamiliar(index)) return undefined;
      if (this.lengthAt(index) >= USUAL_BLOCK_BYTES) return undefined;
      const end = index + this.lengthAt(index);
      index = blocks + 1 < count ? this.afterGap(end) : end;
    }
    return index;
  }
}
