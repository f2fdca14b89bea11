import type { Origin } from '../../capture/payload.js';
import { NO_SOURCE, sourceName } from '../../codec/structure.js';
import type { DamageFinding, RecordFinding } from '../../records/findings.js';
import type { Observation, TrafficSink } from '../../traffic/observation.js';

export const SPLIT_KINDS = ['flow', 'source'] as const;
export type SplitKind = (typeof SPLIT_KINDS)[number];

const MAX_NAMES = 12;

/** Parts the findings of one input into two sides, by their flow or their source. The first that is heard is A. */
export class Splitter implements TrafficSink {
  /** The flows or sources that have been heard. There may be more than two, which the caller must refuse. */
  readonly names: string[];
  /** Damage and garbled records whose side is not known. */
  leftOut = 0;

  /** `sources` are those that the user named. If they are two, they give the order. */
  constructor(
    private readonly kind: SplitKind,
    private readonly sides: readonly TrafficSink[],
    sources: readonly number[] = [],
    private readonly onThird: () => void = () => {},
  ) {
    this.names = kind === 'source' && new Set(sources).size === 2 ? [...new Set(sources)].map(sourceName) : [];
  }

  record(record: RecordFinding, seen: Observation): void {
    const name = this.nameOf(record.block.origin, record.source);
    // A new source in a garbled record is more likely the damage than a station.
    this.sideOf(name, this.kind === 'flow' || (seen.isTrusted && record.source !== NO_SOURCE))?.record(record, seen);
  }

  damage(damage: DamageFinding): void {
    this.sideOf(this.nameOf(damage.span.origin, damage.source), false)?.damage(damage);
  }

  private nameOf({ flow }: Origin, source: number): string | undefined {
    return this.kind === 'source' ? sourceName(source) : flow && `${flow.src} > ${flow.dst}`;
  }

  private sideOf(name: string | undefined, mayBeNew: boolean): TrafficSink | undefined {
    const { names } = this;
    if (name !== undefined && mayBeNew && names.length < MAX_NAMES && !names.includes(name) && names.push(name) === 3)
      this.onThird();
    const side = name === undefined ? undefined : this.sides[names.indexOf(name)];
    if (!side) this.leftOut++;
    return side;
  }
}
