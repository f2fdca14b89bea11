import { either, has } from '../../base/numbers.js';
import { SECONDS_PER_DAY } from '../../codec/definitions/common.js';
import { secondsBetween } from '../../records/time-of-day.js';
import type { Changes } from './changes.js';
import type { Differ, Difference } from './differences.js';
import type { Pair } from './kept-record.js';
import { type KeptRecord, NONE, pairOf, TICKS_PER_SECOND } from './kept-record.js';
import type { WaitingRecords } from './waiting-records.js';

/** A gateway holds each record for about the same time. */
const HOLDING_JITTER_SECONDS = 2;
/** Of many records with one target and time, only so many are looked into. */
const MAX_CANDIDATES = 8;
const PREVIEWED_PAIRS = 16;
/** So many pairs show what is usual. */
const TELLING_PAIRS = 1000;
/** A record without a time of its own is known by all but these. */
const SET_BY_GATEWAYS = /^I(010|077)/;

/** Decides which records are the same report, where their bytes differ. It learns what is usual from the pairs so far. */
export class Partners {
  private keptTimes = 0;
  private changedTimes = 0;
  /** B's I021/077 less A's, in the latest pair. */
  private holding = 0;

  private pairs = 0;
  private hasHadTwins = false;
  /** Those of the pair that `usualFor` has just found. */
  private usualDifferences: Difference[] | undefined;

  constructor(
    private readonly differ: Differ,
    private readonly changes: Changes,
  ) {}

  /** Takes note of a pair, and gives its differences unless both have the same bytes. */
  accept(pair: Pair, areTwins: boolean): Difference[] | undefined {
    const { usualDifferences } = this;
    this.usualDifferences = undefined;
    this.pairs++;
    this.hasHadTwins ||= areTwins;
    this.learn(pair);
    return areTwins ? undefined : (usualDifferences ?? this.differ.between(pair));
  }

  /** Behind a gateway that changes every record: the one candidate, if it differs only where most pairs do. */
  usualFor(record: KeptRecord, others: WaitingRecords): KeptRecord | undefined {
    if (this.hasHadTwins || this.pairs < TELLING_PAIRS || record.ownTicks === NONE) return undefined;
    const near = others.near(record);
    if (near.length !== 1 || near[0].ownTicks !== record.ownTicks) return undefined;
    const pair = pairOf(record, near[0]);
    if (record.target?.repeatsTimes && this.lagOf(pair) > 0) return undefined;
    const differences = this.differ.between(pair);
    for (const { path } of differences) if (2 * this.changes.countAt(path) < this.pairs) return undefined;
    this.usualDifferences = differences;
    return near[0];
  }

  /** Learns from a pair that is only likely, as the first records to be settled need to know too. */
  preview(record: KeptRecord, others: WaitingRecords): void {
    if (this.keptTimes + this.changedTimes >= PREVIEWED_PAIRS || record.ownTicks === NONE || record.sentTicks === NONE)
      return;
    const near = others.near(record);
    if (near.length === 1) this.learn(pairOf(record, near[0]));
  }

  /** The best of the other side's records, if any can be its partner. */
  bestFor(record: KeptRecord, others: WaitingRecords): KeptRecord | undefined {
    const near = others.near(record);
    if (near.length > 1) return this.bestOf(record, near);
    return near.length > 0 && this.canPair(pairOf(record, near[0])) ? near[0] : undefined;
  }

  /** The fields that differ count first, and then how unusual the time of sending is. */
  misfitOf(pair: Pair): number {
    return this.differ.between(pair).length + this.lagOf(pair) / SECONDS_PER_DAY;
  }

  private learn(pair: Pair): void {
    const holding = holdingOf(pair);
    if (!has(holding)) return;
    if (holding === 0) this.keptTimes++;
    else this.changedTimes++;
    this.holding = holding;
  }

  private bestOf(record: KeptRecord, near: readonly KeptRecord[]): KeptRecord | undefined {
    const ranked = near
      .map((other) => ({ other, pair: pairOf(record, other) }))
      .sort((one, two) => this.lagOf(one.pair) - this.lagOf(two.pair) || one.other.number - two.other.number)
      .slice(0, MAX_CANDIDATES)
      .filter(({ pair }) => this.canPair(pair))
      .map(({ other, pair }) => ({ other, misfit: this.misfitOf(pair) }));
    return ranked.sort((one, two) => one.misfit - two.misfit)[0]?.other;
  }

  private lagOf(pair: Pair): number {
    return either(Math.abs(holdingOf(pair) - this.holding), 0);
  }

  private canPair(pair: Pair): boolean {
    const { a, b } = pair;
    const haveSentTimes = a.sentTicks !== NONE && b.sentTicks !== NONE;
    const isSetAnew = this.changedTimes > this.keptTimes;
    const haveLastTime = a.lastTicks === b.lastTicks && a.lastTicks !== NONE;
    if (a.ownTicks !== b.ownTicks) return haveLastTime && !(haveSentTimes && isSetAnew);
    if (haveLastTime) return true;
    const sentTimeTells = haveSentTimes && this.keptTimes > this.changedTimes && !this.differ.ignores('I077');
    // A station that sends an old position again makes several reports with one time of their own.
    if (a.ownTicks !== NONE) return !(sentTimeTells && a.target?.repeatsTimes);
    if (haveSentTimes && isSetAnew && this.lagOf(pair) <= HOLDING_JITTER_SECONDS) return true;
    if (haveSentTimes && !isSetAnew && !this.differ.ignores('I077')) return false;
    return this.differ.between(pair).every(({ path }) => SET_BY_GATEWAYS.test(path));
  }
}

function holdingOf({ a, b }: Pair): number {
  if (a.sentTicks === NONE || b.sentTicks === NONE) return Number.NaN;
  return secondsBetween(a.sentTicks / TICKS_PER_SECOND, b.sentTicks / TICKS_PER_SECOND);
}
