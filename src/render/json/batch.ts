/** Lines on their way to text, in memory that threads can share. The main thread fills a batch; any renders it. */

import { copyBytes } from '../../capture/payload.js';
import { EDITIONS } from '../../codec/editions.js';
import { BROKEN, OPAQUE } from '../../codec/scan/flags.js';
import type { RecordFinding } from '../../records/findings.js';
import { KEYS_BEFORE_ITEMS } from '../../records/line-keys.js';
import { toJson } from '../text.js';
import { BYTES_PER_OCTET, LINE_BYTES } from './items-writer.js';
import { compileKeyRow, type TextStore } from './key-row.js';
import { problemsJson } from './problems-json.js';

const MAX_ROWS = 1024;
const MAX_PROBLEMS_CHARACTERS = 4096;
const INPUT_BYTES = 512 * 1024;
/** Pages that are never written cost nothing, so this can be the worst case. */
const OUTPUT_BYTES = 16 * 1024 * 1024;

/** A row starts with the keys. */
export const KEY_ROW = compileKeyRow(KEYS_BEFORE_ITEMS);
/** The columns after the keys. */
export const COLUMN = {
  edition: KEY_ROW.size,
  record: KEY_ROW.size + 1,
  recordEnd: KEY_ROW.size + 2,
  /** The JSON of the problems, or 0 if the status is `ok`. */
  text: KEY_ROW.size + 3,
  isOpaque: KEY_ROW.size + 4,
} as const;
export const ROW_SIZE = KEY_ROW.size + Object.keys(COLUMN).length;
/** A text is stored as its start * TEXT_UNIT + its length. */
export const TEXT_UNIT = 2 ** 20;
/** In place of an edition: the row's text is the whole line. */
export const READY_MADE = -1;

/** The longest line that fits a batch. */
export const MAX_TEXT_BYTES = INPUT_BYTES / 4;

export class Batch implements TextStore {
  readonly rows: Float64Array;
  readonly input: Buffer;
  readonly inputBytes: Uint8Array;
  readonly inputView: DataView;
  readonly output: Uint8Array;
  readonly outputView: DataView;
  count = 0;
  private used = 0;
  /** The most output that the records can give, but for what grows with their stored bytes. */
  private lineBytes = 0;
  private readonly texts = new Map<string, number>();
  /** For each key, the text that it last had and the number of that text. */
  private readonly lastTexts = new Array<string | undefined>(KEY_ROW.size).fill(undefined);
  private readonly lastNumbers = new Float64Array(KEY_ROW.size);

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
    const worstCase = this.lineBytes + BYTES_PER_OCTET * this.used;
    return (
      this.count === MAX_ROWS ||
      this.used > INPUT_BYTES - MAX_TEXT_BYTES - 8 ||
      worstCase > OUTPUT_BYTES - BYTES_PER_OCTET * MAX_TEXT_BYTES
    );
  }

  clear(): void {
    this.count = this.used = this.lineBytes = 0;
    this.texts.clear();
    this.lastTexts.fill(undefined);
  }

  addText(text: string): void {
    const row = this.count++ * ROW_SIZE;
    this.rows[row + COLUMN.edition] = READY_MADE;
    this.rows[row + COLUMN.text] = this.store(text);
  }

  /** Says whether it could take the record. If not, that must be added as text. */
  addRecord(record: RecordFinding): boolean {
    if (record.isContext) return false;
    const problems = record.status === 'ok' ? undefined : problemsJson(record);
    if (problems !== undefined && (record.flags & BROKEN || problems.length > MAX_PROBLEMS_CHARACTERS)) return false;
    const { bytes, start, end, layout, file } = record;
    const { rows } = this;
    const row = this.count++ * ROW_SIZE;
    KEY_ROW.fill(record, rows, row, this);
    rows[row + COLUMN.edition] = EDITIONS.indexOf(layout.edition);
    rows[row + COLUMN.record] = this.used;
    this.used = copyBytes(bytes, start, end, this.inputView, this.used);
    rows[row + COLUMN.recordEnd] = this.used;
    rows[row + COLUMN.text] = problems === undefined ? 0 : this.store(problems);
    rows[row + COLUMN.isOpaque] = record.flags & OPAQUE;
    this.lineBytes += LINE_BYTES + 6 * (file?.length ?? 0);
    return true;
  }

  /** Each text of a key is stored once in a batch, as JSON. */
  numberFor(text: string | undefined, index: number): number {
    if (text === undefined) return Number.NaN;
    if (text !== this.lastTexts[index]) {
      this.lastTexts[index] = text;
      this.lastNumbers[index] = this.texts.get(text) ?? this.store(toJson(text));
      this.texts.set(text, this.lastNumbers[index]);
    }
    return this.lastNumbers[index];
  }

  private store(text: string): number {
    const start = this.used;
    this.used += this.input.write(text, start);
    return start * TEXT_UNIT + this.used - start;
  }
}
