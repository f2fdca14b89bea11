/**
 * Positions and times never repeat, but the text round them does. So their rows are made once, with holes that the
 * digits of each record are put into.
 */

import { SECONDS_PER_DAY } from '../../codec/definitions/common.js';
import type { Field, Quantity } from '../../codec/definitions/nodes.js';
import { applySign, readBits, scale } from '../../codec/values.js';
import { writeClockTime, writeDecimal } from '../json/digits.js';
import { type Prepared, prepare, type TextBuffer } from '../text-buffer.js';
import type { Description } from './describe.js';

const [VALUE_HOLE, CLOCK_HOLE, HEX_HOLE] = ['\x01', '\x02', '\x03'];
const CLOCK_LENGTH = 12;
const HEX_DIGITS = Buffer.from('0123456789abcdef');

/** Whether the field's description is no more than its number and, for a time of day, the clock time. */
export function fitsStencil({ content, bitBefore }: Field): boolean {
  return content.kind === 'quantity' && !content.meaning && !bitBefore && content.unit !== 'NM/s';
}

/** The value that such a field has in the record at hand. */
export class Filling {
  /** Of its digits. */
  length = 0;
  private readonly value = new Float64Array(1);
  private readonly digits = new DataView(new ArrayBuffer(48));
  private readonly quantity: Quantity;
  private bytes: Uint8Array = new Uint8Array(0);
  /** The bytes that start in the field. */
  private start = 0;
  private end = 0;

  constructor(field: Field) {
    this.quantity = field.content as Quantity;
  }

  read(bytes: Uint8Array, firstBit: number, bits: number): void {
    const raw = readBits(bytes, firstBit, bits);
    this.value[0] = scale(this.quantity.signed ? applySign(raw, bits) : raw, this.quantity);
    this.length = writeDecimal(this.digits, 0, this.value, 0);
    this.bytes = bytes;
    this.start = Math.ceil(firstBit / 8);
    this.end = Math.ceil((firstBit + bits) / 8);
  }

  /** With holes in place of the value. */
  get description(): Description {
    const { unit, below } = this.quantity;
    return {
      value: VALUE_HOLE.repeat(this.length),
      unit,
      meaning: below === SECONDS_PER_DAY ? `${CLOCK_HOLE.repeat(CLOCK_LENGTH)} UTC` : undefined,
    };
  }

  get hex(): string {
    return Array(this.end - this.start)
      .fill(HEX_HOLE.repeat(2))
      .join(' ');
  }

  putValue({ view }: TextBuffer, at: number): void {
    for (let index = 0; index < this.length; index++) view.setUint8(at + index, this.digits.getUint8(index));
  }

  putClock({ view }: TextBuffer, at: number): void {
    const after = view.getUint8(at + CLOCK_LENGTH);
    view.setUint8(writeClockTime(view, at, this.value, 0), after);
  }

  putHex({ view }: TextBuffer, at: number): void {
    for (let index = this.start, to = at; index < this.end; index++, to += 3)
      view.setUint16(to, (HEX_DIGITS[this.bytes[index] >> 4] << 8) | HEX_DIGITS[this.bytes[index] & 15]);
  }
}

/** A prepared text, which has holes if it has a filling. */
export class Stencil implements Prepared {
  readonly words: number[];
  readonly length: number;
  private readonly valueHole: number = -1;
  private readonly clockHole: number = -1;
  private readonly hexHole: number = -1;

  constructor(
    text: string,
    private readonly filling?: Filling,
  ) {
    ({ words: this.words, length: this.length } = prepare(text));
    if (filling)
      [this.valueHole, this.clockHole, this.hexHole] = [VALUE_HOLE, CLOCK_HOLE, HEX_HOLE].map((hole) =>
        Buffer.from(text).indexOf(hole),
      );
  }

  addTo(out: TextBuffer): void {
    const { filling } = this;
    const { at } = out;
    out.add(this);
    if (!filling) return;
    filling.putValue(out, at + this.valueHole);
    if (this.clockHole >= 0) filling.putClock(out, at + this.clockHole);
    if (this.hexHole >= 0) filling.putHex(out, at + this.hexHole);
  }
}
