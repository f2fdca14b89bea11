/**
 * Keeps the row that a view has made for each value of a slot, as most fields repeat a few values. Without it,
 * `decode --format hex` takes about three times as long, and `decode -v` half as long again.
 */

import { type Slot, UNNUMBERED } from '../../codec/slots.js';
import { isText } from '../../codec/structure.js';
import { Filling, fitsStencil } from './stencil.js';

/** Wider numbers are positions and times, which do not repeat. */
const WIDEST_NUMBER = 16;
const WIDEST_TEXT = 48;
/** Random values never stop being new, so all rows are forgotten once there are this many. */
const MAX_ROWS = 20_000;

interface Table<Row> {
  /** By the slot's bytes and the MOPS version. With a filling, by the number of characters in the value. */
  rows: Map<number, Row>;
  filling: Filling | undefined;
}

export class SlotCache<Row> {
  bytes: Uint8Array = new Uint8Array(0);
  mopsVersion = Number.NaN;
  /** By the number of the slot. A slot whose rows are not worth keeping has `false`. */
  private tables: (Table<Row> | false | undefined)[] = [];
  private rowCount = 0;

  /** `make` may depend on the bytes that the slot touches, the bit before the slot and the MOPS version. */
  constructor(private readonly make: (slot: Slot, firstBit: number, bits: number, filling?: Filling) => Row) {}

  startRecord(bytes: Uint8Array, mopsVersion: number): void {
    if (this.rowCount > MAX_ROWS) {
      this.tables = [];
      this.rowCount = 0;
    }
    this.bytes = bytes;
    this.mopsVersion = mopsVersion;
  }

  /** Undefined if the slot's rows are not worth keeping. */
  get(slot: Slot, firstBit: number, bits: number): Row | undefined {
    const table = slot.number !== UNNUMBERED && (this.tables[slot.number] ?? this.addTable(slot, bits));
    if (!table) return undefined;
    const { rows, filling } = table;
    filling?.read(this.bytes, firstBit, bits);
    const key = filling ? filling.valueLength : this.keyOf(slot, firstBit, bits);
    let row = rows.get(key);
    if (!row) {
      row = this.make(slot, firstBit, bits, filling);
      rows.set(key, row);
      this.rowCount++;
    }
    return row;
  }

  private keyOf({ field }: Slot, firstBit: number, bits: number): number {
    const firstByte = Math.floor((field?.bitBefore ? firstBit - 1 : firstBit) / 8);
    // An unknown version is NaN, which becomes 0.
    let key = (this.mopsVersion + 1) | 0;
    for (let index = firstByte; 8 * index < firstBit + bits; index++) key = 256 * key + this.bytes[index];
    return key;
  }

  private addTable(slot: Slot, bits: number): Table<Row> | false {
    const { kind, field, item } = slot;
    const filling = field && bits > WIDEST_NUMBER && fitsStencil(field) ? new Filling(field) : undefined;
    const repeats = bits <= (field && isText(field) ? WIDEST_TEXT : WIDEST_NUMBER);
    // The meanings of I021/260 depend on its other fields.
    const isKept = kind !== 'bytes' && item !== 'I260' && (repeats || filling !== undefined);
    const table = isKept && { rows: new Map(), filling };
    this.tables[slot.number] = table;
    return table;
  }
}
