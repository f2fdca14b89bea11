/** Renders a batch as JSON lines: the same text as JSON.stringify gives for the careful path's objects. */

import { EDITIONS, layoutOf, type RefEdition } from '../../codec/editions.js';
import { isoSeconds } from '../../records/time-text.js';
import { type Batch, COLUMN, READY_MADE, ROW_SIZE, TEXT_UNIT } from './batch.js';
import { writeAscii, writeHexBytes } from './digits.js';
import { Emitter } from './emitter.js';
import { type ItemsWriter, itemsWriterOf } from './items-writer.js';

type HeadWriter = (rows: Float64Array, row: number, input: DataView, out: DataView, at: number) => number;

const CLOSING = 0x0a7d;

function copy(out: DataView, at: number, from: DataView, start: number, length: number): number {
  // Valid UTF-8 is never a NaN, so it can be moved as doubles.
  for (let index = 0; index < length; index += 8)
    out.setFloat64(at + index, from.getFloat64(start + index, true), true);
  return at + length;
}

function copyText(out: DataView, at: number, input: DataView, rows: Float64Array, cell: number): number {
  const start = (rows[cell] / TEXT_UNIT) | 0;
  const length = (rows[cell] - start * TEXT_UNIT) | 0;
  // The bytes after a text are not text, so its tail is moved singly.
  copy(out, at, input, start, length & ~7);
  for (let index = length & ~7; index < length; index++) out.setUint8(at + index, input.getUint8(start + index));
  return at + length;
}

const date = new DataView(new ArrayBuffer(24));
const dateSeconds = Float64Array.of(Number.NaN);

function writeDate(out: DataView, at: number, rows: Float64Array, cell: number): number {
  if (rows[cell] !== dateSeconds[0]) {
    dateSeconds[0] = rows[cell];
    writeAscii(date, 0, isoSeconds(rows[cell]));
  }
  return copy(out, at, date, 0, 19);
}

/** The keys before `items`. */
function compileHead(): HeadWriter {
  type Column = keyof typeof COLUMN;
  const emitter = new Emitter();
  const indexOf = (name: Column): string => `row + ${COLUMN[name]}`;
  const cell = (name: Column): string => `rows[${indexOf(name)}]`;
  const copyCell = (name: Column): Emitter =>
    emitter.line(`put = ${emitter.constant('copyText', copyText)}(out, put, input, rows, ${indexOf(name)});`);
  const key = (name: Column, value: (cell: string) => void, condition = `${cell(name)} === ${cell(name)}`): Emitter =>
    emitter.block(`if (${condition})`, () => {
      emitter.text(`,"${name}":`);
      value(cell(name));
    });
  const decimal = (name: Column): Emitter => key(name, () => emitter.write('writeDecimal', 'rows', indexOf(name)));
  const quoted = (...call: Parameters<Emitter['write']>): Emitter =>
    emitter
      .text('"')
      .write(...call)
      .text('"');

  copyCell('opening');
  for (const name of ['line', 'packet', 'block'] as const)
    key(name, (count) => emitter.write('writeCount', count), `${cell(name)} > 0`);
  key('offset', (count) => emitter.write('writeCount', count));
  emitter.block(`if (${cell('seconds')} >= 0)`, () =>
    emitter
      .text(',"time":"')
      .line(`put = ${emitter.constant('writeDate', writeDate)}(out, put, rows, ${indexOf('seconds')});`)
      .write('writeNanoseconds', `${cell('nanoseconds')} | 0`, `${cell('timeDigits')} | 0`)
      .text('Z"'),
  );
  copyCell('addresses');
  decimal('recordedTimeOfDay');
  key('address', (raw) => quoted('writeHex', `${raw} | 0`, 6));
  key('callsign', (raw) => quoted('writeCallsign', `${raw} / 0x1000000 | 0`, `${raw} & 0xffffff`));
  key('squawk', (raw) => quoted('writeOctal', `${raw} | 0`));
  key('timeOfDay', (seconds) => emitter.write('write128ths', `${seconds} * 128 | 0`));
  decimal('lat');
  decimal('lon');
  for (const name of ['flightLevel', 'groundSpeedKt', 'trackDeg'] as const)
    key(name, (value) => emitter.write('writeTenThousandths', `Math.round(${value} * 10000) | 0`));
  return emitter.text(',"items":').line('return put;').compile('writeHead', 'rows, row, input, out, put');
}

export class BatchWriter {
  private readonly writeHead = compileHead();
  private readonly itemsWriters: ItemsWriter[] = [];
  private readonly opaqueItemsWriters: ItemsWriter[] = [];

  constructor(private readonly ref: RefEdition) {}

  /** Gives the length of the text in `batch.output`. */
  write(batch: Batch, count: number): number {
    const { rows, inputBytes, inputView, outputView: out } = batch;
    let at = 0;
    for (let row = 0; row < count * ROW_SIZE; row += ROW_SIZE) {
      const edition = rows[row + COLUMN.edition] | 0;
      if (edition === READY_MADE) {
        at = copyText(out, at, inputView, rows, row + COLUMN.opening);
        continue;
      }
      // RE that does not parse is mere bytes, as it is with no REF edition.
      const isOpaque = rows[row + COLUMN.isOpaque] !== 0;
      const writers = isOpaque ? this.opaqueItemsWriters : this.itemsWriters;
      writers[edition] ??= itemsWriterOf(layoutOf(EDITIONS[edition], isOpaque ? 'none' : this.ref));
      const start = rows[row + COLUMN.record] | 0;
      at = this.writeHead(rows, row, inputView, out, at);
      at = writers[edition](inputBytes, start, out, at);
      if (rows[row + COLUMN.problems] !== 0) {
        at = writeHexBytes(out, writeAscii(out, at, ',"hex":"'), inputBytes, start, rows[row + COLUMN.recordEnd] | 0);
        at = copyText(out, writeAscii(out, at, '","problems":'), inputView, rows, row + COLUMN.problems);
      }
      out.setUint16(at, CLOSING, true);
      at += 2;
    }
    return at;
  }
}
