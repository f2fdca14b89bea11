import { createItemStarts, type ItemStarts } from '../codec/scan/item-starts.js';
import type { DamageFinding, RecordFinding } from '../records/findings.js';
import { Observation } from '../traffic/observation.js';

/** A finding that was not selected. */
export type Unselected = { record: RecordFinding; seen: Observation } | { damage: DamageFinding };

/** Keeps the latest findings that were not selected, in case the next one is. */
export class Context {
  /** How many more findings follow the last one that was selected. */
  due = 0;
  private readonly ring: (Unselected | undefined)[];
  /** The item starts and the observation of a record are used again for the next, so each entry has its own. */
  private readonly copies: { itemStarts: ItemStarts; seen: Observation }[];
  private next = 0;

  constructor(readonly lines: number) {
    this.ring = new Array(lines).fill(undefined);
    this.copies = this.ring.map(() => ({ itemStarts: createItemStarts(), seen: new Observation() }));
  }

  /** Takes out the oldest, if there is no room for another. It must be dealt with before the next is kept. */
  makeRoom(): Unselected | undefined {
    const oldest = this.ring[this.next];
    this.ring[this.next] = undefined;
    return oldest;
  }

  keep(finding: Unselected): void {
    if ('record' in finding) {
      const { itemStarts, seen } = this.copies[this.next];
      itemStarts.set(finding.record.itemStarts);
      finding.record.itemStarts = itemStarts;
      finding.seen = Object.assign(seen, finding.seen);
    }
    this.ring[this.next] = finding;
    this.next = (this.next + 1) % this.lines;
  }

  /** Takes out all, the oldest first. */
  take(): Unselected[] {
    const { ring, next } = this;
    if (!ring.at(next - 1)) return [];
    const kept = [...ring.slice(next), ...ring.slice(0, next)].filter((finding) => finding !== undefined);
    ring.fill(undefined);
    return kept;
  }
}
