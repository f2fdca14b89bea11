/** What the writers of rows share. */

import { has } from '../../base/numbers.js';
import type { FindingSink, RecordFinding } from '../../records/findings.js';
import { damageLine, type OtherLine, serviceLine } from '../../records/line.js';
import { type Cell, cellOf } from '../../select/fields.js';
import { writeCallsign, writeCount, writeHex, writeOctal } from '../json/digits.js';
import type { TextBuffer } from '../text-buffer.js';

/** How one format spells its cells. */
export interface Notation {
  /** What stands round a word that needs no escaping: a quote, or nothing. */
  quote: '"' | '';
  /** Any cell, in full. */
  text(cell: Cell, field: string): string;
  /** Reworks the JSON of an object or an array, which has been written from `start` on. */
  adaptJson?(out: TextBuffer, start: number): void;
  /** Its own way with some fields. */
  writerOf?(field: string): CellWriter | undefined;
}

/** Writes one cell, or nothing if the record has no value for it. The buffer has room for a number or a word. */
export type CellWriter = (record: RecordFinding, out: TextBuffer, values: Float64Array) => void;

/** Writes `values[index]` as digits or letters. */
export type ValueWriter = (out: DataView, at: number, values: Float64Array, index: number) => number;

const QUOTE = 34;

export function quoted(write: ValueWriter, { quote }: Notation): ValueWriter {
  if (!quote) return write;
  return (out, at, values, index) => {
    const end = write(out, at + 1, values, index);
    out.setUint8(at, QUOTE);
    out.setUint8(end, QUOTE);
    return end + 1;
  };
}

export const writeWhole: ValueWriter = (out, at, values, index) => writeCount(out, at, values[index]);
export const writeAddress: ValueWriter = (out, at, values, index) => writeHex(out, at, values[index] | 0, 6);
export const writeSquawk: ValueWriter = (out, at, values, index) => writeOctal(out, at, values[index] | 0);
export const writeRawCallsign: ValueWriter = (out, at, values, index) =>
  writeCallsign(out, at, (values[index] / 0x1000000) | 0, values[index] & 0xffffff);

export function carefulCell(field: string, notation: Notation, isValueOnly: boolean): CellWriter {
  return (record, out) => {
    const cell = cellOf(record, field);
    if (!isValueOnly || typeof cell !== 'object' || Array.isArray(cell)) out.write(notation.text(cell, field));
  };
}

export function valueCell(index: number, write: ValueWriter): CellWriter {
  return (_record, out, values) => {
    if (has(values[index])) out.at = write(out.view, out.at, values, index);
  };
}

/** The part of a printer that takes what is no target report. */
export function otherRows(
  showsDamage: boolean,
  write: (line: OtherLine) => void,
): Pick<FindingSink, 'damage' | 'service'> {
  return {
    damage: (damage) => showsDamage && write(damageLine(damage)),
    service: (service) => write(serviceLine(service)),
  };
}
