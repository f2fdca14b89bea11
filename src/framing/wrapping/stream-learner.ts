import type { Window } from '../../capture/window.js';
import { type Recogniser, startsLikeCat021 } from '../recogniser.js';
import { surveyOtherBlocks } from './other-categories.js';
import { endOfFileHeader, learnStreamWrapping, type StreamWrapping } from './stream-wrapping.js';
import { isBrokenBlock, surveyBlocks, withoutChanceBlocks } from './survey.js';

/** How much is looked at: at the start of a file, where a long file header may stand, and anywhere else. */
const [FIRST_SURVEY_BYTES, SURVEY_BYTES] = [80 * 1024, 16 * 1024];
/** After this many good blocks, it takes as many wrapped ones to believe in a wrapping. Before, two will do. */
const SETTLED_BLOCKS = 8;

export interface Learnt {
  wrapping: StreamWrapping;
  /** What stands before the first block, if the stream starts here. */
  headerBytes: number;
  /** A block is known to come next, after any header. Otherwise the wrapping may come first. */
  isAtBlock: boolean;
}

/** Where a stream stops adding up, looks ahead for a wrapping or a mistake in LEN that would explain it. */
export class StreamLearner {
  wholeBlocks = 0;
  /** The sender has paused, so no more bytes are waited for. */
  isPaused = false;
  private nextTry = 0;

  constructor(
    private readonly window: Window,
    private readonly recogniser: Recogniser,
    /** A TCP stream may be joined in mid-block, so it has no file header. */
    private readonly isFile: boolean,
  ) {}

  /** It may leave the window starved. */
  learn(current: StreamWrapping): Learnt | undefined {
    const { window } = this;
    const { bytes, start } = window;
    const position = start + window.shift;
    if (position < this.nextTry) return undefined;
    const wanted = start + (position === 0 && this.isFile ? FIRST_SURVEY_BYTES : SURVEY_BYTES);
    const isComplete = wanted <= window.end || window.closed;
    if (!isComplete && !this.isPaused) return this.waitFor(wanted);

    const end = Math.min(wanted, window.end);
    const isLast = window.closed && window.end < wanted;
    const cat021 = withoutChanceBlocks(bytes, surveyBlocks(this.recogniser, bytes, start, end));
    const endOfOthers = cat021[0]?.start ?? end;
    const others = position === 0 ? surveyOtherBlocks(bytes, start, endOfOthers, isLast && endOfOthers === end) : [];
    const blocks = [...others, ...cat021];
    const last = blocks.at(-1);
    const edges = last ? [position === 0 ? blocks[0].start - start : 0, isLast ? window.end - last.end : 0] : [];
    const wrapping = learnStreamWrapping(bytes, blocks, this.wholeBlocks < SETTLED_BLOCKS ? 2 : SETTLED_BLOCKS, edges);
    // A slow sender's first blocks do not show yet whether the bytes beside them recur.
    const mayYetShow =
      this.wholeBlocks === 0 && blocks.length > 0 && blocks.length < 3 && blocks[0].end !== blocks[1]?.start;
    if (!wrapping && !isComplete && mayYetShow) return this.waitFor(wanted);
    // Damage is far more common than a change of wrapping, so tries become rarer as the stream goes on.
    if (isComplete || wrapping) this.nextTry = position + Math.max(SURVEY_BYTES / 4, position / 4);
    if (!wrapping || (wrapping.gap === current.gap && wrapping.lengthRule === current.lengthRule)) return undefined;

    const header = position === 0 && wrapping.gap > 0 ? endOfFileHeader(bytes, start, blocks[0], wrapping) - start : 0;
    const isAtGap =
      blocks[0].start - start === wrapping.gap && !isBrokenBlock(bytes, start, blocks[0].start, blocks[0].start);
    const headerBytes = this.isFile || header <= wrapping.gap ? header : 0;
    // The wrapping may happen to start as a block does.
    const startsWithBlock = !isAtGap && (startsLikeCat021(bytes, start) || (position === 0 && header === 0));
    return { wrapping, headerBytes, isAtBlock: headerBytes > 0 || startsWithBlock };
  }

  private waitFor(index: number): undefined {
    this.window.has(index);
    return undefined;
  }
}
