import type { Layout } from '../../codec/editions.js';
import type { DamageFinding, RecordFinding } from '../../records/findings.js';
import { viewOf } from '../../records/view.js';
import type { Observation, TrafficSink } from '../../traffic/observation.js';
import type { KeptRecord, RecordPool, SideIndex } from './kept-record.js';
import type { TargetTable } from './target-table.js';

const MAX_NAMED_SOURCES = 64;

export interface SideSink {
  record(record: KeptRecord): void;
  damage(side: SideIndex, damage: DamageFinding): void;
}

/** Takes the findings of A or of B, notes what they are of, and hands on records that can be kept. */
export class Side implements TrafficSink {
  records = 0;
  readonly sources = new Set<number>();
  readonly layouts = new Set<Layout>();

  constructor(
    private readonly index: SideIndex,
    private readonly pool: RecordPool,
    private readonly targets: TargetTable,
    private readonly sink: SideSink,
  ) {}

  record(record: RecordFinding, seen: Observation): void {
    if (seen.isTrusted && this.sources.size < MAX_NAMED_SOURCES) this.sources.add(record.source);
    this.layouts.add(record.layout);
    const kept = this.pool.take();
    kept.side = this.index;
    kept.number = this.records++;
    kept.fill(record, seen);
    kept.target = seen.target === undefined ? undefined : this.targets.of(seen.target);
    kept.target?.name(this.index, viewOf(record).callsign);
    this.sink.record(kept);
  }

  damage(damage: DamageFinding): void {
    this.sink.damage(this.index, damage);
  }
}
