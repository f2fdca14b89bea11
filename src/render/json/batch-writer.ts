/** Renders a batch as JSON lines: the same text as JSON.stringify gives for the careful path's objects. */
import { EDITIONS, layoutOf, type RefEdition } from '../../codec/editions.js';
import { isoSeconds } from '../text.js';
import { type Batch, COLUMN, READY_MADE, ROW_SIZE, TEXT_UNIT } from './batch.js';
import { writeAscii } from './digits.js';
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

/** The keys before `items`. In the source, `r[i+column]` is a cell of the row. */
function compileHead(): HeadWriter {
  const emitter = new Emitter().code(
    `return (function head(r,i,input,out,o){o=copyText(out,o,input,r,i+${COLUMN.opening});`,
  );
  const cell = (name: keyof typeof COLUMN): string => `r[i+${COLUMN[name]}]`;
  const key = (name: keyof typeof COLUMN, condition = `${cell(name)}===${cell(name)}`): Emitter =>
    emitter.code(`if(${condition}){`).text(`,"${name}":`);
  const decimal = (name: keyof typeof COLUMN): Emitter =>
    key(name).write('writeDecimal', 'r', `i+${COLUMN[name]}`).code('}');

  for (const name of ['line', 'packet', 'block'] as const)
    key(name, `${cell(name)}>0`)
      .write('writeCount', cell(name))
      .code('}');
  key('offset').write('writeCount', cell('offset')).code('}');
  emitter
    .code(`if(${cell('seconds')}>=0){`)
    .text(',"time":"')
    .code(`o=writeDate(out,o,r,i+${COLUMN.seconds});`);
  emitter
    .write('writeNanoseconds', `${cell('nanoseconds')}|0`, `${cell('timeDigits')}|0`)
    .text('Z"')
    .code('}');
  emitter.code(`o=copyText(out,o,input,r,i+${COLUMN.addresses});`);
  decimal('recordedTimeOfDay');
  key('address')
    .text('"')
    .write('writeHex', `${cell('address')}|0`, 6)
    .text('"')
    .code('}');
  key('callsign')
    .text('"')
    .write('writeCallsign', `${cell('callsign')}/16777216|0`, `${cell('callsign')}&16777215`)
    .text('"')
    .code('}');
  key('squawk')
    .text('"')
    .write('writeOctal', `${cell('squawk')}|0`)
    .text('"')
    .code('}');
  key('timeOfDay')
    .write('write128ths', `${cell('timeOfDay')}*128|0`)
    .code('}');
  decimal('lat');
  decimal('lon');
  for (const name of ['flightLevel', 'groundSpeedKt', 'trackDeg'] as const) {
    key(name)
      .write('writeTenThousandths', `Math.round(${cell(name)}*10000)|0`)
      .code('}');
  }
  return emitter.text(',"items":').code('return o})').compile({ copyText, writeDate });
}

export class BatchWriter {
  private readonly writeHead = compileHead();
  private readonly itemsWriters: ItemsWriter[] = [];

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
      this.itemsWriters[edition] ??= itemsWriterOf(layoutOf(EDITIONS[edition], this.ref));
      at = this.writeHead(rows, row, inputView, out, at);
      at = this.itemsWriters[edition](inputBytes, rows[row + COLUMN.record] | 0, out, at);
      out.setUint16(at, CLOSING, true);
      at += 2;
    }
    return at;
  }
}
