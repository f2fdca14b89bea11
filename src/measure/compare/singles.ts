import { TimeSpan } from '../time-span.js';
import type { KeptRecord } from './kept-record.js';
import type { ComparedTarget } from './target-table.js';

/** A group is a burst once it has this many more records without a partner than with one. */
const BURST_RECORDS = 10;
const BURSTS_KEPT = 10;

/** Some records of one side that have no partner. */
export class SingleGroup {
  records = 0;
  readonly span = new TimeSpan();

  add(time: number): void {
    this.records++;
    this.span.add(time);
  }

  absorb({ records, span }: SingleGroup): void {
    this.records += records;
    if (!span.isEmpty) for (const time of [span.first, span.last]) this.span.add(time);
  }
}

/** Parts the records without a partner into bursts, where most have none, and a trickle. */
class Bursts {
  count = 0;
  records = 0;
  readonly largest: SingleGroup[] = [];
  readonly trickle = new SingleGroup();
  /** The group at hand up to its worst point, and what has come since. */
  private open = new SingleGroup();
  private tail = new SingleGroup();
  /** Records without a partner less those with one, since the group began. */
  private excess = 0;
  private peak = 0;
  private lastNumber = 0;

  /** Takes records that stand in a row. `number` counts the records of the side up to the last of them. */
  add(number: number, records: SingleGroup): void {
    this.excess -= number - this.lastNumber - records.records;
    this.lastNumber = number;
    if (this.excess <= Math.max(0, this.peak - BURST_RECORDS)) this.close();
    this.excess += records.records;
    this.tail.absorb(records);
    if (this.excess <= this.peak) return;
    this.peak = this.excess;
    this.open.absorb(this.tail);
    this.tail = new SingleGroup();
  }

  close(): void {
    const { open } = this;
    if (this.peak < BURST_RECORDS) this.trickle.absorb(open);
    else {
      this.count++;
      this.records += open.records;
      this.largest.push(open);
      this.largest.sort((a, b) => b.records - a.records).splice(BURSTS_KEPT);
    }
    this.trickle.absorb(this.tail);
    this.open = new SingleGroup();
    this.tail = new SingleGroup();
    this.excess = this.peak = 0;
  }
}

/** The records that only one side has: when they came, and whose they are. */
export class Singles {
  records = 0;
  /** Those that have the times of their target's previous record, as copies do. */
  repeats = 0;
  /** Before the other side's first record. */
  readonly before = new SingleGroup();
  /** After its last. If it then goes on, they were a burst after all. */
  after = new SingleGroup();
  readonly bursts = new Bursts();
  /** While both sides ran. */
  readonly byTarget = new Map<ComparedTarget, number>();
  private readonly byTargetAfter = new Map<ComparedTarget, number>();
  private lastNumberAfter = 0;

  /** `other` is the time that the other side has covered so far. */
  constructor(private readonly other: TimeSpan) {}

  get whileBothRan(): number {
    return this.records - this.before.records - this.after.records;
  }

  /** Says whether it came while both sides ran. */
  add({ time, number, isRepeat, target }: KeptRecord): boolean {
    this.records++;
    if (isRepeat) this.repeats++;
    this.reviewAfter();
    if (time < this.other.first) {
      this.before.add(time);
      return false;
    }
    const isAfter = time > this.other.last;
    const counts = isAfter ? this.byTargetAfter : this.byTarget;
    if (target) counts.set(target, (counts.get(target) ?? 0) + 1);
    const group = isAfter ? this.after : new SingleGroup();
    group.add(time);
    if (isAfter) this.lastNumberAfter = number;
    else this.bursts.add(number, group);
    return !isAfter;
  }

  end(): void {
    this.reviewAfter();
    this.bursts.close();
  }

  private reviewAfter(): void {
    if (this.after.records === 0 || this.after.span.last > this.other.last) return;
    this.bursts.add(this.lastNumberAfter, this.after);
    for (const [target, count] of this.byTargetAfter)
      this.byTarget.set(target, count + (this.byTarget.get(target) ?? 0));
    this.byTargetAfter.clear();
    this.after = new SingleGroup();
  }
}
