import { either, has } from '../../base/numbers.js';
import type { Span } from '../../capture/payload.js';
import { copyBytes, offsetAt } from '../../capture/payload.js';
import type { Layout } from '../../codec/editions.js';
import type { Reading } from '../../codec/reader.js';
import { readRecord } from '../../codec/reader.js';
import { BROKEN } from '../../codec/scan/flags.js';
import type { Scanned } from '../../codec/scan/item-starts.js';
import { createItemStarts } from '../../codec/scan/item-starts.js';
import { bulkScannerOf } from '../../codec/scan/scanner.js';
import type { RecordFinding } from '../../records/findings.js';
import type { Place } from '../../records/line.js';
import { isoTime } from '../../records/time-text.js';
import { viewOf } from '../../records/view.js';
import type { Observation } from '../../traffic/observation.js';
import type { ComparedTarget } from './target-table.js';

/** A side of a comparison, as an index: 0 is A, and 1 is B. */
export type SideIndex = 0 | 1;
export const SIDES: readonly SideIndex[] = [0, 1];

export function otherSide(side: SideIndex): SideIndex {
  return side === 0 ? 1 : 0;
}

/** In place of an address or a time that a record does not have. */
export const NONE = -1;
/** Times of day are sent in steps of 1/128 s. As whole numbers they are quick to compare and to hash. */
export const TICKS_PER_SECOND = 128;

const [LEAST_ROOM, STORE_BYTES] = [128, 128 * 1024];

function createStore(size: number): { bytes: Uint8Array; words: DataView; used: number } {
  const bytes = new Uint8Array(size);
  return { bytes, words: new DataView(bytes.buffer), used: 0 };
}

/** The bytes of many records share one array. */
let store = createStore(0);

function ticksOf(timeOfDay: number): number {
  return has(timeOfDay) ? (timeOfDay * TICKS_PER_SECOND) | 0 : NONE;
}

/** A record while it waits for its partner. It keeps no chunk of its input alive, and is used again once settled. */
export class KeptRecord {
  side: SideIndex = 0;
  /** Counts the records of its side. */
  number = 0;
  layout!: Layout;
  bytes: Uint8Array;
  start = 0;
  end = 0;
  isBroken = false;
  address = NONE;
  /** The time of its position or velocity, which no gateway has reason to change. */
  ownTicks = NONE;
  /** I021/077, which a gateway may set anew. */
  sentTicks = NONE;
  /** Its report time, running on across days; NaN if the model of the traffic does not believe it. */
  time = Number.NaN;
  /** The whole seconds by which its source's clock has just stepped back; nearly always 0. */
  stepBack = 0;
  /** How far its side had come when it was taken, on a scale that never goes back. */
  progress = -Infinity;
  isTrusted = false;
  target: ComparedTarget | undefined;
  /** It has both times of its target's previous record. */
  isRepeat = false;

  seconds = Number.NaN;
  nanoseconds = 0;
  timeDigits = 0;
  recordedTimeOfDay = Number.NaN;
  private words: DataView;
  private room = 0;
  private file: string | undefined;
  private line = 0;
  private packet = 0;
  private block = 0;
  private offset = 0;

  /** `id` is its index in the pool. */
  constructor(readonly id: number) {
    this.bytes = store.bytes;
    this.words = store.words;
  }

  fill(record: RecordFinding, seen: Observation): void {
    const { block } = record;
    const { origin } = block;
    const view = viewOf(record);
    this.layout = record.layout;
    this.copyBytes(record);
    this.isBroken = (record.flags & BROKEN) !== 0;
    this.address = either(view.address, NONE) | 0;
    this.ownTicks = ticksOf(view.measuredTime);
    this.sentTicks = ticksOf(view.sentTime);
    this.time = seen.time;
    this.stepBack = seen.stepBack | 0;
    this.isTrusted = seen.isTrusted;
    this.isRepeat = false;
    this.seconds = origin.seconds;
    this.nanoseconds = origin.nanoseconds;
    this.timeDigits = origin.timeDigits;
    this.recordedTimeOfDay = origin.recordedTimeOfDay;
    this.file = record.file;
    this.line = origin.line;
    this.packet = origin.packet;
    this.block = block.number;
    this.offset = offsetAt(block, record.start);
  }

  /** A copy that stays as it is. */
  copy(): KeptRecord {
    const copy: KeptRecord = Object.assign(new KeptRecord(NONE), this);
    copy.room = 0;
    copy.copyBytes(this);
    return copy;
  }

  /** The last time that it has. Editions 0.2x have only one, which may stand for either. */
  get lastTicks(): number {
    return this.sentTicks === NONE ? this.ownTicks : this.sentTicks;
  }

  get place(): Place {
    const { file, line, packet, block, offset, seconds } = this;
    return {
      file,
      line: line || undefined,
      packet: packet || undefined,
      block,
      offset,
      time: has(seconds) ? isoTime(this) : undefined,
    };
  }

  hasBytesOf(other: KeptRecord): boolean {
    return (
      this.end - this.start === other.end - other.start && this.agreesWith(other, this.start, this.end, other.start)
    );
  }

  /** Whether its bytes from `start` to `end` are those of the other from `otherStart` on. */
  agreesWith(other: KeptRecord, start: number, end: number, otherStart: number): boolean {
    return this.firstDifference(other, start, end, otherStart) === end;
  }

  /** The first of those bytes that differs; `end` if none does. */
  firstDifference(other: KeptRecord, start: number, end: number, otherStart: number): number {
    const move = otherStart - start;
    const { words, bytes } = this;
    let index = start;
    while (index + 4 <= end && words.getInt32(index, true) === other.words.getInt32(index + move, true)) index += 4;
    while (index < end && bytes[index] === other.bytes[index + move]) index++;
    return index;
  }

  /** It is scanned anew, as few records are ever looked into. */
  scanned(itemStarts = createItemStarts()): Scanned {
    const { layout, bytes, start, end } = this;
    bulkScannerOf(layout)(bytes, start, end, itemStarts);
    return { layout, bytes, start, itemStarts };
  }

  read(withParts = false): Reading {
    return readRecord(this.layout, this.bytes, this.start, this.end, withParts);
  }

  private copyBytes({ bytes, start, end }: Pick<Span, 'bytes' | 'start' | 'end'>): void {
    if (end - start > this.room) this.makeRoom(end - start);
    this.end = copyBytes(bytes, start, end, this.words, this.start);
  }

  private makeRoom(length: number): void {
    this.room = Math.max(LEAST_ROOM, 2 ** Math.ceil(Math.log2(length))) | 0;
    if (store.used + this.room > store.bytes.length) store = createStore(STORE_BYTES);
    this.bytes = store.bytes;
    this.words = store.words;
    this.start = store.used;
    store.used += this.room;
  }
}

/** Making a million records that live for a minute each would cost the garbage collector more than all else. */
export class RecordPool {
  readonly records: KeptRecord[] = [];
  private readonly free: KeptRecord[] = [];

  take(): KeptRecord {
    return this.free.pop() ?? this.records[this.records.push(new KeptRecord(this.records.length)) - 1];
  }

  giveBack(record: KeptRecord): void {
    this.free.push(record);
  }
}

export interface Pair {
  a: KeptRecord;
  b: KeptRecord;
}

export function pairOf(one: KeptRecord, other: KeptRecord): Pair {
  return one.side === 0 ? { a: one, b: other } : { a: other, b: one };
}
