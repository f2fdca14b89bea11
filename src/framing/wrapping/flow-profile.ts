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
  mayFitByChance,
  proposeWrapping,
} from './datagram-wrapping.js';
import { BY_RECORDS, RIGHT_LENGTH } from './length-rule.js';
import { isOradis } from './oradis.js';

/** How many of a flow's first datagrams are searched most closely, and kept in case it proves to be ASTERIX. */
export const TRIAL_DATAGRAMS = 16;
/** The wrapping is decided anew once this many datagrams in a row are misfits. */
const MISFITS_TO_DECIDE = 8;
/** A new wrapping must explain nearly all of those misfits to replace a known wrapping, and half to be the first. */
const VOTES_TO_REPLACE = MISFITS_TO_DECIDE - 1;
const VOTES_FOR_FIRST = MISFITS_TO_DECIDE / 2;
/** Fewer datagrams than this may only be damaged alike, so they cannot outvote a datagram of bare blocks. */
const VOTES_AGAINST_PLAIN = 3;
/** When no more datagrams can be waited for, this many will do, and one more for each that fitted the old wrapping. */
const VOTES_IN_HASTE = 2;

/**
 * What a flow's datagrams have shown: whether the flow is ASTERIX, and its wrapping, which is the extra bytes that the
 * sender puts round its blocks. A datagram that does not fit the wrapping so far is a misfit. Misfits in a row are
 * kept, and vote for a new wrapping.
 */
export class FlowProfile {
  isAsterix = false;
  /** Undefined until datagrams show it. */
  wrapping: DatagramWrapping | undefined;
  /** Whether each block has the wrapping; undefined until a datagram of several blocks shows it. */
  wrapsEachBlock: boolean | undefined;
  /** The wrapping that the user has been told of. */
  announced: DatagramWrapping | undefined;
  /** The first few datagrams from before the flow proved to be ASTERIX, and how many more there were. */
  unproven: [Span, CaptureProblem | undefined][] = [];
  unprovenBeyond = 0;
  /** How many datagrams `learn` was given, and how many of the latest in a row looked like ASTERIX. */
  private examined = 0;
  private likelyInARow = 0;
  /** How many datagrams have fitted the present wrapping. */
  private fitted = 0;
  private misfits: Span[] = [];
  private latestMisfitMayHoldCat021 = false;

  constructor(
    readonly isSelected: boolean,
    private readonly recogniser: Recogniser,
  ) {}

  /** Whether a new wrapping is suspected, and the next datagrams will tell. */
  get isUndecided(): boolean {
    return this.misfits.length > 0;
  }

  /** The flow's first datagrams seem to have a wrapping, but they are still too few to show it. */
  get mayShowFirstWrapping(): boolean {
    if (this.wrapping || this.misfits.length >= VOTES_AGAINST_PLAIN) return false;
    return this.misfits.some((span) => proposeWrapping(this.recogniser, span));
  }

  /** Whether the datagram fits the known wrapping, as it usually does. Such a datagram ends a row of misfits. */
  fits(span: Span): boolean {
    const fit = this.wrapping && fitOf(this.wrapping, span);
    if (!fit) return false;
    if (fit !== 'oneBlock') this.wrapsEachBlock ??= fit === 'eachBlock';
    this.fitted++;
    if (this.isUndecided && !this.mayBeStatusAmongWrappedReports(span)) this.misfits = [];
    return true;
  }

  /**
   * Takes in the evidence of a datagram that does not fit, or that the capture has `cut` short. Gives true if the
   * datagram itself is probably ASTERIX.
   */
  learn(span: Span, cut: CaptureProblem | undefined): boolean {
    const { recogniser } = this;
    const { bytes, start, end } = span;
    const isFirst = this.examined === 0;
    const isEarly = this.examined++ < TRIAL_DATAGRAMS;
    const plainWrapping = this.plainWrappingOf(span);
    const isPlain = plainWrapping !== undefined;
    const startsBlock = recogniser.isBlockStart(bytes, start, end);
    // The mere start of a block counts only early in the flow, or if the capture has lost the rest of the datagram.
    const isLikely = isPlain || (startsBlock && (isEarly || cut !== undefined));
    this.likelyInARow = isLikely ? this.likelyInARow + 1 : 0;
    // In a long run of other traffic, one datagram will add up by chance. So it must be the first, or one of two in a
    // row, or hold a clean CAT021 block.
    this.isAsterix ||= (isPlain && isFirst) || this.likelyInARow >= 2 || recogniser.holdsCat021(bytes, start, end);

    const isWhole = !cut && start < end;
    // The search for a wrapping is slow, so the later datagrams of other traffic are spared it.
    const isWorthSearching = !isPlain && (this.isAsterix || isEarly || startsBlock);
    if (isPlain && this.isAsterix && !this.wrapping) this.takeFirstWrapping(plainWrapping);
    else if (isWhole && (this.wrapping || isWorthSearching)) this.addMisfit(span);
    return this.isAsterix || (isLikely && isEarly);
  }

  /** No more datagrams can be waited for, so fewer votes must do. If they decide nothing, the misfits are kept. */
  decideNow(): void {
    this.decide(Math.min(VOTES_TO_REPLACE, VOTES_IN_HASTE + this.fitted));
  }

  /** A datagram is plain if it needs no vote: it is bare blocks, or ORADIS frames, which have a known layout. */
  private plainWrappingOf(span: Span): DatagramWrapping | undefined {
    const { bytes, start, end } = span;
    // Once the flow is known to be ASTERIX, its blocks may be of categories that we have never heard of.
    const isBare = isFamiliarBlocks(bytes, start, end) || (this.isAsterix && isWholeBlocks(bytes, start, end));
    if (isBare) return BARE;
    return isOradis(span) ? IN_ORADIS_FRAMES : undefined;
  }

  /** A station may wrap its reports and send its status messages bare. A status message then ends no row of misfits. */
  private mayBeStatusAmongWrappedReports({ bytes, start }: Span): boolean {
    return this.wrapping === BARE && bytes[start] !== CATEGORY && this.latestMisfitMayHoldCat021;
  }

  /** The first plain datagram sets the wrapping, unless enough misfits before it agree on another wrapping. */
  private takeFirstWrapping(plainWrapping: DatagramWrapping): void {
    this.decide(VOTES_AGAINST_PLAIN);
    this.wrapping ??= plainWrapping;
    this.fitted++;
    this.misfits = [];
  }

  private addMisfit(span: Span): void {
    // Misfits keep other datagrams waiting. In an unproven flow, only a datagram that looks wrapped is worth that.
    if (!this.isAsterix && !proposeWrapping(this.recogniser, span)) return;
    this.latestMisfitMayHoldCat021 = span.bytes.subarray(span.start, span.end).includes(CATEGORY);
    this.misfits.push(detach(span));
    if (this.misfits.length < MISFITS_TO_DECIDE) return;
    this.decide(this.wrapping ? VOTES_TO_REPLACE : VOTES_FOR_FIRST);
    this.misfits = [];
  }

  private decide(neededVotes: number): void {
    const { misfits } = this;
    const elected = electWrapping(this.recogniser, misfits, neededVotes);
    if (!elected) return;
    this.wrapping = elected;
    this.wrapsEachBlock = undefined;
    this.isAsterix = true;
    this.misfits = [];
    this.fitted = 0;
    // The misfits are the first datagrams of the new wrapping, and may show whether each block has it.
    for (const span of misfits) this.fits(span);
  }
}

/**
 * Each datagram votes for every wrapping that explains it. The wrapping with most votes wins, and of equals the
 * smallest. It needs `neededVotes`, and the votes of at least half of the datagrams.
 */
function electWrapping(
  recogniser: Recogniser,
  datagrams: readonly Span[],
  neededVotes: number,
): DatagramWrapping | undefined {
  if (datagrams.length < neededVotes) return undefined;
  const proposed = datagrams.flatMap((span) => proposeWrapping(recogniser, span) ?? []);
  // A mistake in LEN may follow one rule in some datagrams and another in the rest. Going by the records fits both.
  const byRecords = proposed
    .filter(({ lengthRule }) => lengthRule !== RIGHT_LENGTH)
    .map((proposal) => ({ ...proposal, lengthRule: BY_RECORDS }));
  const candidates = [BARE, IN_ORADIS_FRAMES, ...proposed, ...byRecords];
  candidates.sort((a, b) => a.before + a.after - (b.before + b.after));
  const explains = (candidate: DatagramWrapping, span: Span): boolean =>
    fitOf(candidate, span) !== undefined && !hidesBlock(recogniser, candidate, span);
  const votes = candidates.map((candidate) => {
    const voters = datagrams.filter((span) => explains(candidate, span));
    return mayFitByChance(recogniser, candidate, voters) ? 0 : voters.length;
  });
  const most = Math.max(...votes);
  return most >= neededVotes && 2 * most >= datagrams.length ? candidates[votes.indexOf(most)] : undefined;
}
