/** Renders a batch as JSON lines: the same text as JSON.stringify gives for the careful path's objects. */

import { EDITIONS, layoutOf, type RefEdition } from '../../codec/editions.js';
import { type Batch, COLUMN, KEY_ROW, READY_MADE, ROW_SIZE, TEXT_UNIT } from './batch.js';
import { writeAscii, writeCopy, writeHexBytes } from './digits.js';
import { Emitter } from './emitter.js';
import { type ItemsWriter, itemsWriterOf } from './items-writer.js';
import { isQuoted, VALUE_WRITERS } from './key-row.js';

type HeadWriter = (rows: Float64Array, row: number, input: DataView, out: DataView, at: number) => number;

const CLOSING = 0x0a7d;

function copyText(out: DataView, at: number, rows: Float64Array, cell: number, input: DataView): number {
  const start = (rows[cell] / TEXT_UNIT) | 0;
  return writeCopy(out, at, input, start, (rows[cell] - start * TEXT_UNIT) | 0);
}

/** The keys before `items`. Every record has the first. */
function compileHead(): HeadWriter {
  const emitter = new Emitter();
  for (const [{ name, form }, index] of KEY_ROW.indexes) {
    const cell = `row + ${index}`;
    const write = emitter.constant(`write_${form}`, VALUE_WRITERS[form] ?? copyText);
    // A stored text has its quotes already.
    const quote = form !== 'text' && isQuoted(form) ? '"' : '';
    emitter.block(`if (rows[${cell}] === rows[${cell}])`, () =>
      emitter
        .text(`${index === 0 ? '{' : ','}"${name}":${quote}`)
        .line(`put = ${write}(out, put, rows, ${cell}, input);`)
        .text(quote),
    );
  }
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
        at = copyText(out, at, rows, row + COLUMN.text, inputView);
        continue;
      }
      // RE that does not parse is mere bytes, as it is with no REF edition.
      const isOpaque = rows[row + COLUMN.isOpaque] !== 0;
      const writers = isOpaque ? this.opaqueItemsWriters : this.itemsWriters;
      writers[edition] ??= itemsWriterOf(layoutOf(EDITIONS[edition], isOpaque ? 'none' : this.ref));
      const start = rows[row + COLUMN.record] | 0;
      at = this.writeHead(rows, row, inputView, out, at);
      at = writers[edition](inputBytes, start, out, at);
      if (rows[row + COLUMN.text] !== 0) {
        at = writeHexBytes(out, writeAscii(out, at, ',"hex":"'), inputBytes, start, rows[row + COLUMN.recordEnd] | 0);
        at = copyText(out, writeAscii(out, at, '","problems":'), rows, row + COLUMN.text, inputView);
      }
      out.setUint16(at, CLOSING, true);
      at += 2;
    }
    return at;
  }
}
