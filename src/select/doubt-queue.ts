import { offsetAt } from '../capture/payload.js';
import { movedProblem, type Problem } from '../codec/problems.js';
import type { ServiceLayout } from '../codec/services.js';
import type { Block } from '../framing/block.js';
import { type DamageFinding, keep, type RecordFinding } from '../records/findings.js';
import type { Flight } from '../traffic/flight.js';
import type { Observation, TrafficSink } from '../traffic/observation.js';

/** Dozens of reports of every aircraft in a busy sky, in some 30 MB. */
const MAX_WAITING = 32_768;

interface Waiting {
  record: RecordFinding;
  seen: Observation;
}

/**
 * Sometimes only a later report shows that a position was wild. This queue keeps such a record waiting, and all
 * findings behind it, so that the record gets its warning before it is handed on.
 */
export class DoubtQueue implements TrafficSink {
  /** While this is false, every finding is handed on at once. */
  waits = true;
  private queue: (Waiting | (() => void))[] = [];
  private first = 0;
  /** The waiting records whose position is in doubt. */
  private readonly doubted = new Map<string, Waiting>();

  constructor(private readonly sink: TrafficSink) {}

  get isHolding(): boolean {
    return this.queue.length > 0;
  }

  get isOverfull(): boolean {
    return this.queue.length - this.first > MAX_WAITING;
  }

  record(record: RecordFinding, seen: Observation): void {
    if (this.queue.length === 0 && !(seen.isSettled && this.waits)) {
      this.sink.record(record, seen);
      return;
    }
    const waiting = { record: keep(record), seen: seen.copy() };
    if (seen.isSettled) this.doubted.set(keyOf(record), waiting);
    this.queue.push(waiting);
    this.handOn(Infinity);
  }

  lateProblem(copy: RecordFinding, problem: Problem, flight: Flight): void {
    const waiting = this.doubted.get(keyOf(copy));
    if (waiting) waiting.seen.addWildPosition(movedProblem(problem, waiting.record.start - copy.start));
    else this.inOrder(() => this.sink.lateProblem?.(copy, problem, flight));
  }

  damage(damage: DamageFinding): void {
    this.inOrder(() => this.sink.damage(damage));
  }

  remark(remark: DamageFinding): void {
    this.inOrder(() => this.sink.remark?.(remark));
  }

  service(record: RecordFinding<ServiceLayout>, time: number): void {
    this.inOrder(() => this.sink.service?.(record, time));
  }

  skipped(block: Block, file: string | undefined, records: readonly RecordFinding<ServiceLayout>[]): void {
    this.inOrder(() => this.sink.skipped?.(block, file, records));
  }

  /** Gives up waiting for the oldest records, until the queue is within its limit. */
  trim(): void {
    this.handOn(MAX_WAITING);
  }

  release(): void {
    this.handOn(0);
  }

  private inOrder(handOn: () => void): void {
    if (this.queue.length === 0) handOn();
    else this.queue.push(handOn);
  }

  /** Hands on the oldest findings, up to a record that is still in doubt. No more than `most` are left waiting. */
  private handOn(most: number): void {
    const { queue } = this;
    while (this.first < queue.length) {
      const next = queue[this.first];
      if (typeof next !== 'function' && next.seen.isSettled) {
        if (queue.length - this.first <= most && !next.seen.isSettled()) break;
        this.doubted.delete(keyOf(next.record));
      }
      this.first++;
      if (typeof next === 'function') next();
      else this.sink.record(next.record, next.seen);
    }
    if (2 * this.first < queue.length) return;
    this.queue = queue.slice(this.first);
    this.first = 0;
  }
}

function keyOf({ block, start, file }: RecordFinding): string {
  return `${offsetAt(block, start)} ${file}`;
}
