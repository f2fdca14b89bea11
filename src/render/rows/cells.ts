/** What the writers of rows share. */

import type { RecordFinding } from '../../records/findings.js';
import type { Form } from '../../records/forms.js';
import type { Cell } from '../../select/fields.js';
import { isQuoted, VALUE_WRITERS, type ValueWriter } from '../json/key-row.js';
import type { TextBuffer } from '../text-buffer.js';

/** How one format spells its cells. */
export interface Notation {
  /** What stands round a word that needs no escaping: a quote, or nothing. */
  quote: '"' | '';
  /** Any cell, in full. */
  text(cell: Cell, field: string): string;
  /** Reworks the JSON of an object or an array, which has been written from `start` on. */
  adaptJson?(out: TextBuffer, start: number): void;
  /** Its own way with the numbers of some keys. */
  writerOf?(field: string): ValueWriter | undefined;
}

/** A record, with the numbers that have been read from it for its cells. */
export interface Row {
  record: RecordFinding;
  keyValues: Float64Array;
  itemValues: Float64Array;
}

/** Writes one cell, or nothing if the record has no value for it. The buffer has room for a number or a word. */
export type CellWriter = (row: Row, out: TextBuffer) => void;

const QUOTE = 34;

export function valueWriter(form: Form, { quote }: Notation): ValueWriter {
  const write = VALUE_WRITERS[form] as ValueWriter;
  if (!quote || !isQuoted(form)) return write;
  return (out, at, values, index) => {
    const end = write(out, at + 1, values, index);
    out.setUint8(at, QUOTE);
    out.setUint8(end, QUOTE);
    return end + 1;
  };
}
