import { isFamiliarBlocks, isWholeBlocks } from '../../capture/block-headers.js';
import { type CaptureProblem, detach, type Span } from '../../capture/payload.js';
import { CATEGORY } from '../../codec/editions.js';
import type { Recogniser } from '../recogniser.js';
import {
  BARE,
  type DatagramWrapping,
  fitOf,
  hidesBlock,
  IN_ORADIS_FRAMES,
  proposeWrapping,
} from './datagram-wrapping.js';
import { BY_RECORDS, RIGHT_LENGTH } from './length-rule.js';
import { isOradis } from './oradis.js';

/** How many of a flow's first datagrams are searched most closely, and kept in case it proves to be ASTERIX. */
export const TRIAL_DATAGRAMS = 16;
/** A wrapping is decided once this many datagrams in a row do not fit the one so far. */
const MISFITS_TO_DECIDE = 8;

/** What a flow's datagrams have shown: whether it is ASTERIX, and how its blocks are wrapped. */
export class FlowProfile {
  isAsterix = false;
  /** Undefined until datagrams show it. */
  wrapping: DatagramWrapping | undefined;
  /** Whether each block has the wrapping; undefined until a datagram of several blocks shows it. */
  wrapsEachBlock: boolean | undefined;
  /** The wrapping that the user has been told of. */
  announced: DatagramWrapping | undefined;
  /** Datagrams from before the proof: the first few, and how many more there were. */
  unproven: [Span, CaptureProblem | undefined][] = [];
  unprovenBeyond = 0;
  private datagrams = 0;
  private likelyInARow = 0;
  private fitted = 0;
  /** The latest datagrams in a row that fit no known wrapping. */
  private misfits: Span[] = [];
  private misfitsHoldCat021 = false;

  constructor(
    readonly isSelected: boolean,
    private readonly recogniser: Recogniser,
  ) {}

  /** Whether a new wrapping is suspected, and the next datagrams will tell. */
  get isUndecided(): boolean {
    return this.misfits.length > 0;
  }

  /** No wrapping is known yet, and too few datagrams have shown the one that they seem to have. */
  get mayShowFirstWrapping(): boolean {
    return (
      !this.wrapping && this.misfits.length < 3 && this.misfits.some((span) => proposeWrapping(this.recogniser, span))
    );
  }

  /** The usual case, which needs no more learning. */
  fits(span: Span): boolean {
    const fit = this.wrapping && fitOf(this.wrapping, span);
    if (!fit) return false;
    if (fit !== 'oneBlock') this.wrapsEachBlock ??= fit === 'eachBlock';
    this.fitted++;
    // A station's status messages may go without the wrapping that its reports have.
    if (this.isUndecided && !(this.misfitsHoldCat021 && this.wrapping === BARE && span.bytes[span.start] !== CATEGORY))
      this.misfits = [];
    return true;
  }

  /** Takes in the evidence of a datagram that does not fit. True if the datagram itself is probably ASTERIX. */
  learn(span: Span, cut: CaptureProblem | undefined): boolean {
    const { recogniser } = this;
    const { bytes, start, end } = span;
    const isEarly = this.datagrams++ < TRIAL_DATAGRAMS;
    const isBare = isFamiliarBlocks(bytes, start, end) || (this.isAsterix && isWholeBlocks(bytes, start, end));
    const known = isBare ? BARE : isOradis(span) ? IN_ORADIS_FRAMES : undefined;
    const startsBlock = recogniser.isBlockStart(bytes, start, end);
    const isLikely = known !== undefined || ((isEarly || cut !== undefined) && startsBlock);
    this.likelyInARow = isLikely ? this.likelyInARow + 1 : 0;
    // One datagram in a long run of other traffic will add up by chance.
    this.isAsterix ||=
      (known !== undefined && this.datagrams === 1) ||
      this.likelyInARow >= 2 ||
      recogniser.holdsCat021(bytes, start, end);

    if (known && this.isAsterix && !this.wrapping) this.settle(known);
    else if (!cut && start < end && (this.wrapping || (!known && (this.isAsterix || isEarly || startsBlock))))
      this.addMisfit(span);
    return this.isAsterix || (isLikely && isEarly);
  }

  /** No more datagrams can be waited for, so fewer must do. The misfits stay, as evidence for later ones. */
  decideNow(): void {
    this.decide(Math.min(MISFITS_TO_DECIDE - 1, this.fitted + 2));
  }

  /** A few datagrams that are damaged alike must not pass for a wrapping, when the next has none. */
  private settle(known: DatagramWrapping): void {
    this.decide(3);
    this.wrapping ??= known;
    this.fitted++;
    this.misfits = [];
  }

  private addMisfit(span: Span): void {
    // In a flow that may be anything, only a datagram that looks wrapped is worth a wait.
    if (!this.isAsterix && !proposeWrapping(this.recogniser, span)) return;
    this.misfitsHoldCat021 = span.bytes.subarray(span.start, span.end).includes(CATEGORY);
    if (this.misfits.push(detach(span)) < MISFITS_TO_DECIDE) return;
    this.decide(this.wrapping ? MISFITS_TO_DECIDE - 1 : MISFITS_TO_DECIDE / 2);
    this.misfits = [];
  }

  /** Takes the smallest wrapping that explains most of the misfits, if that is `needed` of them and at least half. */
  private decide(needed: number): void {
    const { misfits } = this;
    if (misfits.length < needed) return;
    const proposed = misfits.flatMap((span) => proposeWrapping(this.recogniser, span) ?? []);
    // A mistake in LEN may follow one rule in some datagrams, and another in the rest.
    const byRecords = proposed
      .filter(({ lengthRule }) => lengthRule !== RIGHT_LENGTH)
      .map((proposal) => ({ ...proposal, lengthRule: BY_RECORDS }));
    const proposals = [BARE, IN_ORADIS_FRAMES, ...proposed, ...byRecords];
    proposals.sort((a, b) => a.before + a.after - (b.before + b.after));
    const explains = (proposal: DatagramWrapping, span: Span): boolean =>
      fitOf(proposal, span) !== undefined && !hidesBlock(this.recogniser, proposal, span);
    const votes = proposals.map((proposal) => misfits.filter((span) => explains(proposal, span)).length);
    const most = Math.max(...votes);
    if (most < needed || 2 * most < misfits.length) return;
    this.wrapping = proposals[votes.indexOf(most)];
    this.wrapsEachBlock = undefined;
    this.isAsterix = true;
    this.misfits = [];
    this.fitted = 0;
    for (const span of misfits) this.fits(span);
  }
}
