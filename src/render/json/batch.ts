/** Lines on their way to text, in memory that threads can share. The main thread fills a batch; any renders it. */

import type { Flow } from '../../capture/flows.js';
import { copyBytes, offsetAt } from '../../capture/payload.js';
import { EDITIONS, type Layout } from '../../codec/editions.js';
import { BROKEN, OPAQUE } from '../../codec/scan/flags.js';
import type { RecordFinding, Status } from '../../records/findings.js';
import { viewOf } from '../../records/view.js';
import { toJson } from '../text.js';
import { BYTES_PER_OCTET, LINE_BYTES } from './items-writer.js';
import { problemsJson } from './problems-json.js';

const MAX_ROWS = 1024;
const MAX_PROBLEMS_CHARACTERS = 4096;
const INPUT_BYTES = 512 * 1024;
/** Pages that are never written cost nothing, so this can be the worst case. */
const OUTPUT_BYTES = 16 * 1024 * 1024;

/** The columns of a row. A text is stored as its start * TEXT_UNIT + its length. */
export const COLUMN = {
  edition: 0,
  record: 1,
  opening: 2,
  addresses: 3,
  line: 4,
  packet: 5,
  block: 6,
  offset: 7,
  seconds: 8,
  nanoseconds: 9,
  timeDigits: 10,
  recordedTimeOfDay: 11,
  address: 12,
  callsign: 13,
  squawk: 14,
  timeOfDay: 15,
  lat: 16,
  lon: 17,
  flightLevel: 18,
  groundSpeedKt: 19,
  trackDeg: 20,
  recordEnd: 21,
  /** Nothing if the status is `ok`. */
  problems: 22,
  isOpaque: 23,
} as const;
export const ROW_SIZE = 24;
export const TEXT_UNIT = 2 ** 20;
/** In place of an edition: the row's opening is the whole line. */
export const READY_MADE = -1;

/** The longest line that fits a batch. */
export const MAX_TEXT_BYTES = INPUT_BYTES / 4;

type Openings = Record<Status, number>;

export class Batch {
  readonly rows: Float64Array;
  readonly input: Buffer;
  readonly inputBytes: Uint8Array;
  readonly inputView: DataView;
  readonly output: Uint8Array;
  readonly outputView: DataView;
  count = 0;
  private used = 0;
  private openings!: Openings;
  private readonly openingsByLayout = new Map<Layout, Openings>();
  private edition = 0;
  private layout: Layout | undefined;
  private file: string | undefined;
  private readonly addresses = new Map<Flow, number>();

  constructor(readonly memory = new SharedArrayBuffer(MAX_ROWS * ROW_SIZE * 8 + INPUT_BYTES + OUTPUT_BYTES)) {
    this.rows = new Float64Array(memory, 0, MAX_ROWS * ROW_SIZE);
    const inputAt = this.rows.byteLength;
    this.input = Buffer.from(memory, inputAt, INPUT_BYTES);
    this.inputBytes = new Uint8Array(memory, inputAt, INPUT_BYTES);
    this.inputView = new DataView(memory, inputAt, INPUT_BYTES);
    this.output = new Uint8Array(memory, inputAt + INPUT_BYTES);
    this.outputView = new DataView(memory, inputAt + INPUT_BYTES);
  }

  get isFull(): boolean {
    const worstCase = this.count * (LINE_BYTES + (this.file?.length ?? 0) * 6) + BYTES_PER_OCTET * this.used;
    return (
      this.count === MAX_ROWS ||
      this.used > INPUT_BYTES - MAX_TEXT_BYTES - 8 ||
      worstCase > OUTPUT_BYTES - BYTES_PER_OCTET * MAX_TEXT_BYTES
    );
  }

  clear(): void {
    this.count = this.used = 0;
    this.layout = undefined;
    this.addresses.clear();
    this.openingsByLayout.clear();
  }

  addText(text: string): void {
    const row = this.count++ * ROW_SIZE;
    this.rows[row + COLUMN.edition] = READY_MADE;
    this.rows[row + COLUMN.opening] = this.store(text);
  }

  /** Says whether it could take the record. If not, that must be added as text. */
  addRecord(record: RecordFinding): boolean {
    if (record.isContext) return false;
    const problems = record.status === 'ok' ? undefined : problemsJson(record);
    if (problems !== undefined && (record.flags & BROKEN || problems.length > MAX_PROBLEMS_CHARACTERS)) return false;
    const { block, start, end, layout, file } = record;
    const view = viewOf(record);
    if (layout !== this.layout || file !== this.file) this.open(layout, file);
    const { rows } = this;
    const { origin, bytes } = block;
    const row = this.count++ * ROW_SIZE;
    rows[row + COLUMN.edition] = this.edition;
    rows[row + COLUMN.opening] = problems === undefined ? this.openings.ok : this.openings[record.status];
    rows[row + COLUMN.addresses] = origin.flow
      ? (this.addresses.get(origin.flow) ?? this.storeAddresses(origin.flow))
      : 0;
    rows[row + COLUMN.record] = this.used;
    this.used = copyBytes(bytes, start, end, this.inputView, this.used);
    rows[row + COLUMN.recordEnd] = this.used;
    rows[row + COLUMN.problems] = problems === undefined ? 0 : this.store(problems);
    rows[row + COLUMN.isOpaque] = record.flags & OPAQUE;
    rows[row + COLUMN.line] = origin.line;
    rows[row + COLUMN.packet] = origin.packet;
    rows[row + COLUMN.block] = block.number;
    rows[row + COLUMN.offset] = offsetAt(block, start);
    rows[row + COLUMN.seconds] = origin.seconds;
    rows[row + COLUMN.nanoseconds] = origin.nanoseconds;
    rows[row + COLUMN.timeDigits] = origin.timeDigits;
    rows[row + COLUMN.recordedTimeOfDay] = origin.recordedTimeOfDay;
    rows[row + COLUMN.address] = view.address;
    rows[row + COLUMN.callsign] = view.callsign;
    rows[row + COLUMN.squawk] = view.squawk;
    rows[row + COLUMN.timeOfDay] = view.timeOfDay;
    rows[row + COLUMN.lat] = view.lat;
    rows[row + COLUMN.lon] = view.lon;
    rows[row + COLUMN.flightLevel] = view.flightLevel;
    rows[row + COLUMN.groundSpeedKt] = view.groundSpeedKt;
    rows[row + COLUMN.trackDeg] = view.trackDeg;
    return true;
  }

  private open(layout: Layout, file: string | undefined): void {
    if (file !== this.file) this.openingsByLayout.clear();
    this.layout = layout;
    this.file = file;
    this.edition = EDITIONS.indexOf(layout.edition);
    this.openings = this.openingsByLayout.get(layout) ?? this.storeOpenings(layout);
  }

  private storeOpenings(layout: Layout): Openings {
    const { file } = this;
    const rest = `"edition":"${layout.edition}"${file === undefined ? '' : `,"file":${toJson(file)}`}`;
    const opening = (status: Status): number => this.store(`{"type":"record","status":"${status}",${rest}`);
    const openings = { ok: opening('ok'), warning: opening('warning'), error: opening('error') };
    this.openingsByLayout.set(layout, openings);
    return openings;
  }

  private storeAddresses(flow: Flow): number {
    const text = this.store(`,"src":"${flow.src}","dst":"${flow.dst}"`);
    this.addresses.set(flow, text);
    return text;
  }

  private store(text: string): number {
    const start = this.used;
    this.used += this.input.write(text, start);
    return start * TEXT_UNIT + this.used - start;
  }
}
