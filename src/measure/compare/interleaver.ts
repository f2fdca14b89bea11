import type { CommonClock } from './common-clock.js';
import type { KeptRecord, SideIndex } from './kept-record.js';
import type { Pairing } from './pairing.js';

/** Sides that are this close in time are level. */
const LEVEL_SECONDS = 10;

class Queue {
  isEnded = false;
  /** The next record, once the clock has stamped it. */
  head: KeptRecord | undefined;
  private records: KeptRecord[] = [];
  private taken = 0;

  push(record: KeptRecord): void {
    this.records.push(record);
  }

  shift(): KeptRecord | undefined {
    if (this.taken < this.records.length) return this.records[this.taken++];
    this.records = [];
    this.taken = 0;
    return undefined;
  }
}

/**
 * Takes two inputs in step, record by record. It goes on only while it has the next record of both, so the order does
 * not depend on how fast they are read, or in what chunks.
 */
export class Interleaver {
  private readonly queues = [new Queue(), new Queue()] as const;

  constructor(
    private readonly clock: CommonClock,
    private readonly pairing: Pairing,
  ) {}

  add(record: KeptRecord): void {
    this.queues[record.side].push(record);
  }

  end(side: SideIndex): void {
    this.queues[side].isEnded = true;
  }

  /** After `advance`: whether the side's records are used up. */
  needs(side: SideIndex): boolean {
    return this.queues[side].head === undefined;
  }

  advance(): void {
    const [a, b] = this.queues;
    while (this.fill(0) && this.fill(1)) {
      const next = a.head && b.head ? this.earlier(a.head, b.head) : (a.head ?? b.head);
      if (!next) return;
      this.queues[next.side].head = undefined;
      // The other side may have made the same step back since the record was stamped.
      next.progress = this.clock.sides[next.side].progress;
      this.pairing.add(next);
    }
  }

  /** Says whether the side has a next record, or will never have one. */
  private fill(side: SideIndex): boolean {
    const queue = this.queues[side];
    if (queue.head) return true;
    queue.head = queue.shift();
    if (queue.head) this.clock.stamp(queue.head);
    else if (queue.isEnded) this.clock.end(side);
    return queue.head !== undefined || queue.isEnded;
  }

  /** Where time does not tell, the side with fewer records waiting is the one that is behind. */
  private earlier(a: KeptRecord, b: KeptRecord): KeptRecord {
    const lead = this.rankOf(a) - this.rankOf(b);
    if (Number.isFinite(lead) && Math.abs(lead) > LEVEL_SECONDS) return lead < 0 ? a : b;
    return this.pairing.waitingIn(0) <= this.pairing.waitingIn(1) ? a : b;
  }

  /** A step back waits for the other side, which is likely to make the same step soon. */
  private rankOf({ stepBack, side }: KeptRecord): number {
    const { progress, hasSteppedBack } = this.clock.sides[side];
    return hasSteppedBack && !this.pairing.isHalfFull ? progress + stepBack : progress;
  }
}
