import type { Layout } from '../codec/editions.js';
import { type Problem, severityOf } from '../codec/problems.js';
import { plural } from '../codec/wording.js';
import type { Block } from '../framing/block.js';
import { type DamageFinding, type FindingSink, type RecordFinding, statusOf } from '../records/findings.js';
import type { Flight } from '../traffic/flight.js';
import { Observation, type TrafficSink } from '../traffic/observation.js';
import { callsignTest, type Filter, meetsAll } from './filters.js';
import { Misses } from './misses.js';

export interface SelectionOptions {
  limit?: number;
  onlyProblems?: boolean;
}

/** For a run without the model of the traffic. */
const UNOBSERVED = new Observation();

/** Lets through what the filters select, up to the limit, and counts it. */
export class Selection implements FindingSink, TrafficSink {
  /** The records that were looked at, and those selected. */
  offered = 0;
  records = 0;
  errors = 0;
  warnings = 0;
  readonly layouts = new Set<Layout>();
  /** While this is set, what is selected is counted as dropped instead. */
  isDropping = false;
  dropped = 0;
  /** By file, the first problem that is more telling than noise. */
  readonly firstProblems = new Map<string | undefined, string>();
  /** Some record has met every filter. */
  hasMatched = false;
  private remaining: number;
  private lastLayout: Layout | undefined;

  readonly misses: Misses;
  /** `--callsign` has left out records of a flight that has such a callsign. */
  hasLeftOutFlightRecords = false;
  private readonly matchesCallsign: ((callsign: number) => boolean) | undefined;

  constructor(
    private readonly sink: TrafficSink,
    readonly filter: Filter,
    readonly options: SelectionOptions,
  ) {
    this.remaining = options.limit ?? Infinity;
    this.misses = new Misses(filter);
    this.matchesCallsign = filter.criteria.callsign && callsignTest(filter.criteria.callsign);
  }

  get isFull(): boolean {
    return this.remaining === 0;
  }

  get isSelective(): boolean {
    return this.filter.isActive || this.options.onlyProblems === true;
  }

  /** Whether what it selects depends on the model of the traffic. */
  get needsTraffic(): boolean {
    const { flight, callsign } = this.filter.criteria;
    return Boolean(flight ?? callsign ?? this.options.onlyProblems);
  }

  record(record: RecordFinding, seen = UNOBSERVED): void {
    if (this.isFull) return;
    const { layout } = record;
    this.offered++;
    if (layout !== this.lastLayout) this.layouts.add(layout);
    this.lastLayout = layout;
    if (this.filter.isActive && !this.passesFilter(record, seen)) return;
    if (this.options.onlyProblems) {
      addWarnings(record, seen.problems);
      if (record.status === 'ok') return;
    }
    this.handOn(record, seen);
  }

  lateProblem(record: RecordFinding, problem: Problem, flight: Flight): void {
    const seen = Object.assign(new Observation(), { flight, target: flight.target });
    const { ofTarget, ofScope } = this.filter;
    if (this.isFull || !meetsAll([...ofTarget, ...ofScope], record, seen)) return;
    // If it had a problem of its own, it has been selected already.
    if (this.options.onlyProblems && record.status === 'ok') {
      addWarnings(record, [problem]);
      this.handOn(record, seen);
    } else this.sink.lateProblem?.(record, problem, flight);
  }

  damage(damage: DamageFinding): void {
    const { file, problem } = damage;
    if (problem.code !== 'stray-bytes' && !this.firstProblems.has(file)) this.firstProblems.set(file, problem.message);
    if (!this.filter.selectsDamage(damage) || !this.admit()) return;
    this.errors++;
    this.sink.damage(damage);
  }

  /** No filter hides a warning: what it is about may be just what was asked for. */
  remark(remark: DamageFinding): void {
    const isWarning = severityOf(remark.problem.code) === 'warning';
    if (this.isFull || !(isWarning || this.filter.selectsDamage(remark))) return;
    if (isWarning) this.warnings++;
    this.sink.remark?.(remark);
  }

  skipped(block: Block, file: string | undefined): void {
    if (!this.isFull && !this.isSelective && !this.isDropping) this.sink.skipped?.(block, file);
  }

  /** The totals in words. */
  totalsText(): string {
    return `${plural(this.errors, 'error')}, ${plural(this.warnings, 'warning')}`;
  }

  private passesFilter(record: RecordFinding, seen: Observation): boolean {
    const { ofTarget, ofScope } = this.filter;
    const isInScope = meetsAll(ofScope, record, seen);
    if (this.matchesCallsign && seen.flight?.hasUnnamedRecords)
      this.hasLeftOutFlightRecords ||= this.matchesCallsign(seen.flight.callsign);
    if (isInScope && meetsAll(ofTarget, record, seen)) {
      this.hasMatched = true;
      return true;
    }
    if (!this.hasMatched) this.misses.add(record, seen);
    if (isInScope) this.sink.passedOver?.(record, seen);
    return false;
  }

  private handOn(record: RecordFinding, seen: Observation): void {
    if (!this.admit()) return;
    this.records++;
    if (record.status === 'error') this.errors++;
    if (record.status === 'warning') this.warnings++;
    this.sink.record(record, seen);
  }

  private admit(): boolean {
    if (this.isFull) return false;
    this.remaining--;
    if (this.isDropping) this.dropped++;
    return !this.isDropping;
  }
}

function addWarnings(record: RecordFinding, problems: readonly Problem[]): void {
  if (problems.length === 0) return;
  record.problems = [...record.problems, ...problems.filter(({ code }) => severityOf(code) !== 'notice')];
  record.status = statusOf(record.problems);
}
