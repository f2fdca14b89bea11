import type { KeptRecord } from './kept-record.js';

/** If more records than this share an address and a time, only the newest are searched. */
const MAX_SEARCHED = 256;
/** More than the 24 bits of a time can hold, with room for `NONE`. */
const TICKS_RANGE = 2 ** 25;

/** Finds records by their address and one of their times. */
class TimeIndex {
  private readonly lists = new Map<number, KeptRecord[]>();

  constructor(private readonly ticksOf: (record: KeptRecord) => number) {}

  add(record: KeptRecord): void {
    const key = this.keyOf(record);
    const list = this.lists.get(key);
    if (list) list.push(record);
    else this.lists.set(key, [record]);
  }

  remove(record: KeptRecord): void {
    const key = this.keyOf(record);
    const list = this.lists.get(key) as KeptRecord[];
    if (list.length === 1) this.lists.delete(key);
    else list.splice(list.indexOf(record), 1);
  }

  /** The records that have the address and the time of this record, the oldest first. */
  like(record: KeptRecord): KeptRecord[] {
    return this.lists.get(this.keyOf(record))?.slice(-MAX_SEARCHED) ?? [];
  }

  private keyOf(record: KeptRecord): number {
    return record.address * TICKS_RANGE + this.ticksOf(record);
  }
}

/** The records of one side that have no partner yet: in their order, and by their address and times. */
export class WaitingRecords {
  count = 0;
  oldest: KeptRecord | undefined;
  private newest: KeptRecord | undefined;
  private readonly byOwnTime = new TimeIndex(({ ownTicks }) => ownTicks);
  private readonly byLastTime = new TimeIndex(({ lastTicks }) => lastTicks);

  add(record: KeptRecord): void {
    record.older = this.newest;
    if (this.newest) this.newest.newer = record;
    this.oldest ??= record;
    this.newest = record;
    this.byOwnTime.add(record);
    this.byLastTime.add(record);
    this.count++;
  }

  remove(record: KeptRecord): void {
    const { older, newer } = record;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    record.older = record.newer = undefined;
    this.byOwnTime.remove(record);
    this.byLastTime.remove(record);
    this.count--;
  }

  /** The oldest record that has the same bytes. */
  twinOf(record: KeptRecord): KeptRecord | undefined {
    return this.byOwnTime.like(record).find((other) => other.hasBytesOf(record));
  }

  /** The records of the same address that have the same own time, or the same last time. */
  candidatesFor(record: KeptRecord): KeptRecord[] {
    const candidates = this.byOwnTime.like(record);
    for (const other of this.byLastTime.like(record)) if (!candidates.includes(other)) candidates.push(other);
    return candidates;
  }
}
