/** The keys of a record as a row of numbers, from which their text is written with no string made. */

import { Code } from '../../base/code.js';
import type { RecordFinding } from '../../records/findings.js';
import { FORMS, type Form } from '../../records/forms.js';
import type { Key } from '../../records/line-keys.js';
import {
  writeCallsign,
  writeClockTime,
  writeCount,
  writeDecimal,
  writeHex,
  writeMoment,
  writeOctal,
} from './digits.js';

/** Writes `values[index]` as digits or letters, which need no escaping. */
export type ValueWriter = (out: DataView, at: number, values: Float64Array, index: number) => number;

const writeWhole: ValueWriter = (out, at, values, index) => writeCount(out, at, values[index]);

export const VALUE_WRITERS: Readonly<Partial<Record<Form, ValueWriter>>> = {
  whole: writeWhole,
  count: writeWhole,
  decimal: writeDecimal,
  address: (out, at, values, index) => writeHex(out, at, values[index] | 0, 6),
  callsign: (out, at, values, index) =>
    writeCallsign(out, at, (values[index] / 0x1000000) | 0, values[index] & 0xffffff),
  octal: (out, at, values, index) => writeOctal(out, at, values[index] | 0),
  clock: writeClockTime,
  moment: writeMoment,
};

export function isQuoted(form: Form): boolean {
  return FORMS[form].type !== 'whole' && FORMS[form].type !== 'number';
}

/** Gives the number that stands for a text in a row, or NaN for no text. */
export interface TextStore {
  numberFor(text: string | undefined, index: number): number;
}

export interface KeyRow {
  size: number;
  /** Where each key's number is, from the start of the row. It is NaN if the record has no value for the key. */
  indexes: ReadonlyMap<Key, number>;
  /** `texts` is needed if a key has the form `text`. */
  fill(record: RecordFinding, values: Float64Array, start: number, texts?: TextStore): void;
}

export function compileKeyRow(keys: readonly Key[]): KeyRow {
  const code = new Code();
  const indexes = new Map<Key, number>();
  let size = 0;
  const add = (number: string): Code => code.line(`values[start + ${size++}] = ${number};`);
  for (const key of keys) {
    indexes.set(key, size);
    const raw = `${code.constant(`${key.name}Of`, key.read)}(record)`;
    if (key.form === 'moment')
      for (const part of ['seconds', 'nanoseconds', 'timeDigits']) add(`record.block.origin.${part}`);
    else add(key.form === 'text' ? `texts.numberFor(${raw}, ${size})` : raw);
  }
  return { size, indexes, fill: code.compile('fillKeyRow', 'record, values, start, texts') };
}
