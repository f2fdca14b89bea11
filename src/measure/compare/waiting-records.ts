import { type KeptRecord, NONE } from './kept-record.js';

/** Only so many records of one target and time are searched, the newest first. */
const MAX_SEARCHED = 256;
const CHAIN_BITS = 16;
const [OLDER, NEWER, KEY, ROW_SIZE] = [0, 1, 2, 3];

/**
 * A hash table of the ids of records, from which any id can be taken at once. The top bits of a key choose its list.
 * Against a `Map` of arrays, it saves `compare` a third of its time and 25 MB where few records pair.
 */
class Chains {
  private readonly newest = new Int32Array(1 << CHAIN_BITS).fill(NONE);
  private rows = new Int32Array(0);

  newestOf(key: number): number {
    return this.newest[key >>> (32 - CHAIN_BITS)];
  }

  olderThan(id: number): number {
    return this.rows[ROW_SIZE * id + OLDER];
  }

  newerThan(id: number): number {
    return this.rows[ROW_SIZE * id + NEWER];
  }

  keyOf(id: number): number {
    return this.rows[ROW_SIZE * id + KEY];
  }

  add(id: number, key: number): void {
    if (ROW_SIZE * id >= this.rows.length) {
      const grown = new Int32Array(2 * ROW_SIZE * (id + 1));
      grown.set(this.rows);
      this.rows = grown;
    }
    const { rows } = this;
    const older = this.newestOf(key);
    rows[ROW_SIZE * id + OLDER] = older;
    rows[ROW_SIZE * id + NEWER] = NONE;
    rows[ROW_SIZE * id + KEY] = key;
    if (older !== NONE) rows[ROW_SIZE * older + NEWER] = id;
    this.newest[key >>> (32 - CHAIN_BITS)] = id;
  }

  remove(id: number): void {
    const older = this.olderThan(id);
    const newer = this.newerThan(id);
    if (older !== NONE) this.rows[ROW_SIZE * older + NEWER] = newer;
    if (newer !== NONE) this.rows[ROW_SIZE * newer + OLDER] = older;
    else this.newest[this.keyOf(id) >>> (32 - CHAIN_BITS)] = older;
  }
}

/** For one address, no two times have the same key. */
function keyOf(address: number, ticks: number): number {
  return Math.imul(Math.imul(address, 0x85ebca6b) ^ ticks, 0x9e3779b1);
}

/** The records of one side that have no partner yet: in their order, and by their target and times. */
export class WaitingRecords {
  count = 0;
  oldest: KeptRecord | undefined;
  private readonly inOrder = new Chains();
  private readonly byOwnTime = new Chains();
  private readonly byLastTime = new Chains();

  /** `records` has every record at its id. */
  constructor(private readonly records: readonly KeptRecord[]) {}

  add(record: KeptRecord): void {
    const { id, address } = record;
    this.oldest ??= record;
    this.inOrder.add(id, 0);
    this.byOwnTime.add(id, keyOf(address, record.ownTicks));
    this.byLastTime.add(id, keyOf(address, record.lastTicks));
    this.count++;
  }

  remove(record: KeptRecord): void {
    const { id } = record;
    if (record === this.oldest) this.oldest = this.count > 1 ? this.records[this.inOrder.newerThan(id)] : undefined;
    this.inOrder.remove(id);
    this.byOwnTime.remove(id);
    this.byLastTime.remove(id);
    this.count--;
  }

  /** The oldest record that has the same bytes. */
  twinOf(record: KeptRecord): KeptRecord | undefined {
    const { byOwnTime, records } = this;
    const key = keyOf(record.address, record.ownTicks);
    let twin: KeptRecord | undefined;
    for (let id = byOwnTime.newestOf(key), left = MAX_SEARCHED; id !== NONE && left-- > 0; id = byOwnTime.olderThan(id))
      if (byOwnTime.keyOf(id) === key && records[id].hasBytesOf(record)) twin = records[id];
    return twin;
  }

  /** The records of the same address that have the same own time, or the same last time. */
  candidatesFor({ address, ownTicks, lastTicks }: KeptRecord): KeptRecord[] {
    const candidates: KeptRecord[] = [];
    this.collect(this.byOwnTime, address, ownTicks, candidates);
    this.collect(this.byLastTime, address, lastTicks, candidates);
    return candidates;
  }

  private collect(chains: Chains, address: number, ticks: number, found: KeptRecord[]): void {
    const key = keyOf(address, ticks);
    for (let id = chains.newestOf(key), left = MAX_SEARCHED; id !== NONE && left-- > 0; id = chains.olderThan(id)) {
      const record = this.records[id];
      if (chains.keyOf(id) === key && record.address === address && !found.includes(record)) found.push(record);
    }
  }
}
