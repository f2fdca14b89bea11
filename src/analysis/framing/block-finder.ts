import {
  blockLength,
  endOfBlocks,
  isFamiliarCategory,
  isFamiliarHeader,
  isPossibleHeader,
} from '../../capture/block-headers.js';
import { LIMITS } from '../../capture/limits.js';
import { wordsOf } from '../../capture/payload.js';
import { Window } from '../../capture/window.js';
import { BLOCK_HEADER_BYTES, CATEGORY, sourceOfRecord } from '../../codec/structure.js';
import { type Recogniser, startsLikeCat021, USUAL_BLOCK_BYTES } from './recogniser.js';

/** `unconfirmed`: the records add up, but no block follows. `broken`: all that lies before the next real block. */
export type Verdict = 'whole' | 'unconfirmed' | 'broken';

const NONE = -1;
const FOUR_CATEGORIES = CATEGORY * 0x01010101;
/** A header and the first octet of its FSPEC. */
const PEEK = BLOCK_HEADER_BYTES + 1;
/** This many credible headers in a row are no chance: at one given place, and anywhere in gigabytes of noise. */
const CONVINCING_CHAIN = 3;
const CHAIN_IN_NOISE = 6;

/**
 * Cuts bytes into blocks. A block is whole if no other starts inside it and another starts where it ends.
 * After one that is not, the next real block is sought, one byte at a time.
 */
export class BlockFinder {
  readonly window = new Window();
  /** While seeking, how far past the window's start the search has come. */
  private searched = NONE;

  constructor(
    private readonly recogniser: Recogniser,
    private readonly isDatagram: boolean,
    private readonly emit: (start: number, end: number, verdict: Verdict) => void,
  ) {}

  /** `sealed`: the sender paused at the window's end, so a block is not kept waiting for what comes later. */
  advance(sealed: boolean): void {
    const { window } = this;
    const { bytes, start } = window;
    if (sealed && this.searched === NONE && start + blockLength(bytes, start) <= window.end) window.stopWaiting();
    while (window.start < window.end && !window.starved) {
      if (this.searched === NONE) this.step(sealed);
      else this.seek();
    }
  }

  /** The usual datagram, which needs none of the tests below: one CAT021 block, with no other inside. */
  isOneBlock(): boolean {
    const { bytes, start, end } = this.window;
    const isExact = bytes[start] === CATEGORY && end - start >= PEEK && blockLength(bytes, start) === end - start;
    if (!isExact || this.firstCat021Block(start + 1, end) !== NONE) return false;
    this.recogniser.remember(bytes, start, end);
    return true;
  }

  private step(sealed: boolean): void {
    const { window } = this;
    const { bytes, start } = window;
    const end = start + blockLength(bytes, start);
    const verdict =
      window.has(start + PEEK) && isPossibleHeader(bytes, start) ? this.judge(start, end, sealed) : 'broken';
    if (window.starved) return;
    if (verdict === 'broken') this.searched = 1;
    else {
      this.recogniser.remember(bytes, start, end);
      this.take(end, verdict);
    }
  }

  private judge(start: number, end: number, sealed: boolean): Verdict {
    const { window, recogniser } = this;
    const { bytes } = window;
    const inner = this.firstCat021Block(start + 1, end);
    if (!(inner === NONE ? window.has(end) : this.isEmbedded(start, end, inner))) return 'broken';
    const isCat021 = bytes[start] === CATEGORY;
    const followed = this.isFollowed(
      end,
      start,
      isCat021 ? inner === NONE : this.isCredible(start, 0),
      CONVINCING_CHAIN - 1,
    );
    if (
      window.starved &&
      sealed &&
      isFamiliarHeader(bytes, start) &&
      (end === window.end || bytes[end] === bytes[start])
    ) {
      window.stopWaiting();
      return 'whole';
    }
    if (followed) return 'whole';
    if (inner !== NONE) return 'broken';
    if (isCat021) return recogniser.isSound(bytes, start, end) ? 'unconfirmed' : 'broken';
    const isExpected = recogniser.knowsCategory(bytes[start]) || this.isDatagram;
    return isExpected && this.isCredible(start, 0) ? 'whole' : 'broken';
  }

  /** Whether what looks like a block at `inner` is only data of the block round it. */
  private isEmbedded(start: number, end: number, inner: number): boolean {
    const { recogniser } = this;
    const { bytes } = this.window;
    if (end - start >= USUAL_BLOCK_BYTES || !this.window.has(end)) return false;
    const record = BLOCK_HEADER_BYTES;
    const isKnown =
      recogniser.isFromKnownSource(bytes, inner, end) ||
      sourceOfRecord(bytes, inner + record, end) === sourceOfRecord(bytes, start + record, end);
    const reachesEnd = endOfBlocks(bytes, inner, end) === end;
    if (bytes[start] !== CATEGORY)
      return isFamiliarHeader(bytes, start) && (this.isDatagram || !(isKnown && reachesEnd));
    return (
      recogniser.isClean(bytes, start, end) &&
      (!(isKnown || reachesEnd) || recogniser.isInsideFreeForm(bytes, start, end, inner))
    );
  }

  /** Whether a block starts at `index`. Unless the blocks before were `credible`, a header alone does not show it. */
  private isFollowed(index: number, previous: number, credible: boolean, hops: number): boolean {
    const { window, recogniser } = this;
    const { bytes } = window;
    if (window.endsAt(index)) return true;
    const category = bytes[index];
    const isExpected = category === CATEGORY || recogniser.knowsCategory(category);
    if (!window.has(index + PEEK)) return credible && isExpected && !this.isDatagram;
    const end = index + blockLength(bytes, index);
    if (credible && isExpected && end - index < USUAL_BLOCK_BYTES) return true;
    if (category === CATEGORY && (this.hasSourceOf(index, previous) || this.isCat021Block(index))) return true;
    if (!isPossibleHeader(bytes, index)) return false;
    const inner = this.firstCat021Block(index + 1, end);
    if (inner !== NONE && (category === CATEGORY || !this.isEmbedded(index, end, inner))) return false;
    const stillCredible = credible && this.isCredible(index, bytes[previous]);
    if (!window.has(end)) return stillCredible && !this.isDatagram;
    return hops === 0 ? stillCredible : this.isFollowed(end, index, stillCredible, hops - 1);
  }

  private hasSourceOf(index: number, other: number): boolean {
    const { window } = this;
    const { bytes } = window;
    if (!startsLikeCat021(bytes, index) || !window.has(index + 13)) return false;
    const source = (block: number): number => sourceOfRecord(bytes, block + BLOCK_HEADER_BYTES, window.end);
    return source(index) === source(other) || this.recogniser.knowsSource(source(index));
  }

  private isCredible(index: number, previousCategory: number): boolean {
    const { bytes } = this.window;
    const isUsual = blockLength(bytes, index) < USUAL_BLOCK_BYTES;
    if (bytes[index] === previousCategory || (isUsual && this.recogniser.knowsCategory(bytes[index]))) return true;
    const end = index + blockLength(bytes, index);
    return isFamiliarHeader(bytes, index) && (isUsual || (this.window.has(end + 1) && bytes[end] === bytes[index]));
  }

  private firstCat021Block(from: number, to: number): number {
    const { window } = this;
    const { bytes } = window;
    const last = Math.min(to, window.end);
    const words = wordsOf(bytes);
    for (let index = from; index < last; index += 4) {
      // Every byte of every block comes through here, so four are tested at once.
      const differences = index + 4 <= last ? words.getInt32(index, true) ^ FOUR_CATEGORIES : 0;
      if (((differences - 0x01010101) & ~differences & 0x80808080) === 0) continue;
      for (let candidate = index; candidate < index + 4 && candidate < last; candidate++) {
        if (bytes[candidate] === CATEGORY && this.isCat021Block(candidate)) return candidate;
      }
    }
    window.has(to);
    return NONE;
  }

  private isCat021Block(index: number): boolean {
    const { window, recogniser } = this;
    const { bytes } = window;
    if (!window.has(index + PEEK) || !startsLikeCat021(bytes, index)) return false;
    const end = index + blockLength(bytes, index);
    if (!window.has(end) || !recogniser.isSound(bytes, index, end)) return false;
    if (recogniser.isFromKnownSource(bytes, index, end) || recogniser.isClean(bytes, index, end)) return true;
    return window.endsAt(end) || (window.has(end + PEEK) && isFamiliarHeader(bytes, end) && bytes[end] === CATEGORY);
  }

  /** Records of other categories cannot be checked, so it takes a known category or a chain of them. */
  private isOtherBlock(index: number): boolean {
    const { window } = this;
    const { bytes } = window;
    if (!isFamiliarCategory(bytes[index])) return false;
    const isKnown = this.recogniser.knowsCategory(bytes[index]);
    let next = index;
    for (let blocks = 0; blocks < (isKnown ? 1 : CHAIN_IN_NOISE); blocks++) {
      if (blocks >= CONVINCING_CHAIN && window.endsAt(next)) break;
      if (!window.has(next + PEEK) || bytes[next] === CATEGORY || !isFamiliarHeader(bytes, next)) return false;
      if (blockLength(bytes, next) >= USUAL_BLOCK_BYTES) return false;
      next += blockLength(bytes, next);
    }
    return (
      window.has(next) &&
      (!isKnown || this.isFollowed(next, index, true, 1)) &&
      this.firstCat021Block(index + 1, next) === NONE
    );
  }

  private seek(): void {
    const { window } = this;
    const { bytes, start } = window;
    let index = start + this.searched;
    let found = false;
    for (; index - start < LIMITS.damageBytes && window.has(index + 1); index++) {
      found = bytes[index] === CATEGORY ? this.isCat021Block(index) : this.isOtherBlock(index);
      if (found || window.starved) break;
    }
    this.searched = index - start;
    if (window.starved) return;
    this.searched = found || index === window.end ? NONE : 0;
    if (index > start) this.take(index, 'broken');
  }

  private take(end: number, verdict: Verdict): void {
    this.emit(this.window.start, end, verdict);
    this.window.start = end;
  }
}
