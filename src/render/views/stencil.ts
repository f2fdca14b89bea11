/**
 * Positions and times never repeat, but the text round them does. So a view makes such a row once, with holes where the
 * digits go: that is a stencil. For each record the stencil is copied to the output, and the holes are filled there.
 * This saves `decode --format hex` about a fifth of its time, and `decode -v` nearly as much.
 */

import { SECONDS_PER_DAY } from '../../codec/definitions/common.js';
import type { Field, Quantity } from '../../codec/definitions/nodes.js';
import { applySign, readBits, scale } from '../../codec/values.js';
import { writeClockTime, writeDecimal } from '../json/digits.js';
import { type Prepared, prepare, type TextBuffer } from '../text-buffer.js';
import type { Description } from './describe.js';

/** A hole is a run of one control character. It is as long as the text that fills it, so the row is padded rightly. */
const [VALUE_HOLE, CLOCK_HOLE, HEX_HOLE] = ['\x01', '\x02', '\x03'];
const NO_HOLE = -1;
const CLOCK_LENGTH = '00:00:00.000'.length;
const HEX_DIGITS = Buffer.from('0123456789abcdef');

/** Whether the field's description is no more than its number and, for a time of day, the clock time. */
export function fitsStencil({ content, bitBefore }: Field): boolean {
  if (content.kind !== 'quantity') return false;
  const isAlsoShownInKnots = content.unit === 'NM/s';
  return !content.meaning && !bitBefore && !isAlsoShownInKnots;
}

/** What goes into the holes: the value and the bytes that one field has in the record at hand. */
export class Filling {
  /** The characters in the value. Each length needs a stencil of its own. */
  valueLength = 0;
  /** The writers of digits take their number from an array. */
  private readonly value = new Float64Array(1);
  private readonly digits = new DataView(new ArrayBuffer(48));
  private readonly quantity: Quantity;
  private bytes: Uint8Array = new Uint8Array(0);
  /** The range of the bytes that start in the field. */
  private start = 0;
  private end = 0;

  constructor(field: Field) {
    this.quantity = field.content as Quantity;
  }

  /** Takes the field from the next record. */
  read(bytes: Uint8Array, firstBit: number, bits: number): void {
    const raw = readBits(bytes, firstBit, bits);
    this.value[0] = scale(this.quantity.signed ? applySign(raw, bits) : raw, this.quantity);
    this.valueLength = writeDecimal(this.digits, 0, this.value, 0);
    this.bytes = bytes;
    this.start = Math.ceil(firstBit / 8);
    this.end = Math.ceil((firstBit + bits) / 8);
  }

  get descriptionWithHoles(): Description {
    const { unit, below } = this.quantity;
    const isTimeOfDay = below === SECONDS_PER_DAY;
    const meaning = isTimeOfDay ? `${CLOCK_HOLE.repeat(CLOCK_LENGTH)} UTC` : undefined;
    return { value: VALUE_HOLE.repeat(this.valueLength), unit, meaning };
  }

  get hexWithHoles(): string {
    return `${HEX_HOLE}${HEX_HOLE} `.repeat(this.end - this.start).trimEnd();
  }

  putValue(out: DataView, at: number): void {
    for (let index = 0; index < this.valueLength; index++) out.setUint8(at + index, this.digits.getUint8(index));
  }

  putClock(out: DataView, at: number): void {
    // `writeClockTime` overwrites the byte after the time.
    const byteAfter = out.getUint8(at + CLOCK_LENGTH);
    writeClockTime(out, at, this.value, 0);
    out.setUint8(at + CLOCK_LENGTH, byteAfter);
  }

  putHex(out: DataView, at: number): void {
    for (let index = this.start, to = at; index < this.end; index++, to += 3) {
      out.setUint8(to, HEX_DIGITS[this.bytes[index] >> 4]);
      out.setUint8(to + 1, HEX_DIGITS[this.bytes[index] & 15]);
    }
  }
}

/** The text of a row, ready to be copied. Without a filling it has no holes. */
export class Stencil {
  private readonly text: Prepared;
  /** Where each hole starts, in bytes of the text. */
  private readonly valueHole: number = NO_HOLE;
  private readonly clockHole: number = NO_HOLE;
  private readonly hexHole: number = NO_HOLE;

  constructor(
    text: string,
    private readonly filling?: Filling,
  ) {
    this.text = prepare(text);
    if (!filling) return;
    const bytes = Buffer.from(text);
    this.valueHole = bytes.indexOf(VALUE_HOLE);
    this.clockHole = bytes.indexOf(CLOCK_HOLE);
    this.hexHole = bytes.indexOf(HEX_HOLE);
  }

  /** Writes the row, with the value that the filling has read last. */
  addTo(out: TextBuffer): void {
    const { filling } = this;
    const start = out.at;
    out.add(this.text);
    if (!filling) return;
    filling.putValue(out.view, start + this.valueHole);
    if (this.clockHole !== NO_HOLE) filling.putClock(out.view, start + this.clockHole);
    if (this.hexHole !== NO_HOLE) filling.putHex(out.view, start + this.hexHole);
  }
}
