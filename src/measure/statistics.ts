import { captureTime } from '../capture/payload.js';
import { has } from '../codec/digest.js';
import { NO_SOURCE } from '../codec/structure.js';
import { type DamageFinding, type FindingSink, isUntrustworthy, type RecordFinding } from '../records/findings.js';
import { DayClock, reportTime } from '../traffic/clock.js';
import { ProblemLog } from './problem-log.js';
import { SourceStats, type SourceTarget } from './source-stats.js';
import { TargetStats } from './target-stats.js';
import { TimeSpan } from './time-span.js';
import type { Timeline } from './timeline.js';

/** Further sources are counted together as unknown. */
const MAX_SOURCES = 1024;

/** One pass over the findings. Memory grows with sources and targets only. */
export class Statistics implements FindingSink {
  records = 0;
  readonly problems: ProblemLog;
  readonly span = new TimeSpan();
  readonly captureSpan = new TimeSpan();
  readonly sources = new Map<number, SourceStats>();
  readonly targets = new Map<number, TargetStats>();

  private lastSource: SourceStats | undefined;

  constructor(private readonly timeline?: Timeline) {
    this.problems = new ProblemLog([], timeline && ((severity) => severity !== 'notice' && timeline.count(severity)));
  }

  record(record: RecordFinding): void {
    this.records++;
    const { origin } = record.block;
    const source = this.lastSource?.id === record.source ? this.lastSource : this.sourceOf(record.source);
    this.lastSource = source;
    source.count(record);
    this.captureSpan.add(captureTime(origin));
    const { address } = record.view;
    const sourceTarget = has(address)
      ? (source.targets.get(address | 0) ?? this.addSourceTarget(source, address))
      : undefined;
    if (sourceTarget) sourceTarget.target.reports++;
    if (sourceTarget && !isUntrustworthy(record)) {
      const time = source.clock.unwrap(reportTime(record), origin.seconds);
      this.span.add(time);
      this.timeline?.moveTo(time);
      source.measure(record, time, sourceTarget);
      sourceTarget.target.measure(record, time);
    }
    this.timeline?.count('records');
    this.problems.record(record);
  }

  damage(damage: DamageFinding): void {
    this.problems.damage(damage);
  }

  remark(remark: DamageFinding): void {
    this.problems.remark(remark);
  }

  private sourceOf(id: number): SourceStats {
    let source = this.sources.get(id);
    if (!source) {
      if (this.sources.size >= MAX_SOURCES && id !== NO_SOURCE) return this.sourceOf(NO_SOURCE);
      source = new SourceStats(id, new DayClock(this.span.isEmpty ? Number.NaN : this.span.last));
      this.sources.set(id, source);
    }
    return source;
  }

  private addSourceTarget(source: SourceStats, address: number): SourceTarget {
    const sourceTarget = { target: this.targets.get(address | 0) ?? new TargetStats(), positionTime: Number.NaN };
    this.targets.set(address | 0, sourceTarget.target);
    source.targets.set(address | 0, sourceTarget);
    return sourceTarget;
  }
}
