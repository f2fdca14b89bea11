import { endOfBlocks, isFamiliarBlocks, isWholeBlocks } from '../capture/block-headers.js';
import type { CaptureProblem, Span } from '../capture/payload.js';
import { isOradis } from './datagram-framer.js';
import type { Recogniser } from './recogniser.js';

/** How many of a flow's first datagrams are searched through, and kept in case it proves to be ASTERIX. */
export const TRIAL_DATAGRAMS = 16;
const LONGEST_TRAILER = 64;
const VOTES_FOR_TRAILER = 3;

/** What a flow's datagrams have shown: whether it is ASTERIX, and how its blocks are wrapped. */
export class FlowProfile {
  isAsterix = false;
  /** Undefined until a datagram shows it. */
  wrapping: 'none' | 'oradis' | 'trailer' | undefined;
  trailerBytes = 0;
  isTrailerReported = false;
  /** Datagrams from before the proof: the first few, and how many more there were. */
  unproven: [Span, CaptureProblem | undefined][] = [];
  unprovenBeyond = 0;
  private datagrams = 0;
  private likelyInARow = 0;
  private trailerVotes: number[] = [];

  constructor(readonly isSelected: boolean) {}

  /** Whether a trailer is suspected, and more datagrams will soon tell. */
  get awaitsTrailer(): boolean {
    return !this.wrapping && this.trailerVotes.length > 0;
  }

  /** Takes in a datagram's evidence. True if the datagram itself is probably ASTERIX. */
  learn(span: Span, cut: CaptureProblem | undefined, recogniser: Recogniser): boolean {
    const { bytes, start, end } = span;
    const isEarly = this.datagrams++ < TRIAL_DATAGRAMS;
    const isBare = isFamiliarBlocks(bytes, start, end) || (this.isAsterix && isWholeBlocks(bytes, start, end));
    const wrapping = isBare ? 'none' : isOradis(span) ? 'oradis' : undefined;
    const isLikely =
      wrapping !== undefined || ((isEarly || cut !== undefined) && recogniser.isBlockStart(bytes, start, end));
    this.likelyInARow = isLikely ? this.likelyInARow + 1 : 0;
    // One datagram in a long run of other traffic will add up by chance.
    this.isAsterix ||=
      (wrapping !== undefined && this.datagrams === 1) ||
      this.likelyInARow >= 2 ||
      ((isEarly || isLikely) && recogniser.hasCleanBlock(bytes, start, end));
    if (wrapping && this.isAsterix) this.wrapping = wrapping;
    else if (!wrapping && !cut && (isEarly || this.isAsterix))
      this.vote(end - endOfBlocks(bytes, start, end), end - start);
    return this.isAsterix || (isLikely && isEarly);
  }

  /** At the end of the input, two datagrams that agree are all the evidence there will be. */
  settle(): void {
    const [first, second] = this.trailerVotes;
    if (this.awaitsTrailer && first === second) this.setTrailer(first);
  }

  private vote(leftOver: number, size: number): void {
    if (leftOver === size || leftOver > LONGEST_TRAILER) return;
    this.trailerVotes.push(leftOver);
    if (this.trailerVotes.filter((vote) => vote === leftOver).length >= VOTES_FOR_TRAILER) this.setTrailer(leftOver);
    else if (this.trailerVotes.length >= TRIAL_DATAGRAMS) this.wrapping = 'none';
  }

  private setTrailer(bytes: number): void {
    this.wrapping = 'trailer';
    this.trailerBytes = bytes;
    this.isAsterix = true;
  }
}
