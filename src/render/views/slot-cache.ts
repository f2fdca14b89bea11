/** Keeps what a view has made of each slot's values, as most fields have few, and repeat them. */

import { type Slot, UNNUMBERED } from '../../codec/slots.js';
import { isText } from '../../codec/structure.js';
import { Filling, fitsStencil } from './stencil.js';

const [SMALL_TABLE, LARGE_TABLE] = [256, 4096];
/** Wider numbers are positions and times, which do not repeat. */
const WIDEST_NUMBER = 16;
const WIDEST_TEXT = 48;
/** A record can have hundreds of entries in a list. Only the slots that are met first get a table. */
const MAX_TABLES = 1024;
/** Random values would fill every table. Past this many in all, they are emptied. */
const MAX_VALUES = 20_000;

interface Table<Made> {
  /** The bytes that each was made from, and the MOPS version. */
  keys: Float64Array;
  made: Made[];
  /** The bits before the slot that its text depends on. */
  bitsBefore: number;
  /** With this, `made` has a stencil for each length of the value. */
  filling: Filling | undefined;
}

export class SlotCache<Made> {
  bytes: Uint8Array = new Uint8Array(0);
  mopsVersion = Number.NaN;
  /** The version as a number from 0 to 8. */
  private context = 0;
  private readonly tables: (Table<Made> | false | undefined)[] = [];
  private tableCount = 0;
  private valueCount = 0;

  /** `make` may depend on the bytes that the slot touches, the bit before it and the MOPS version. */
  constructor(private readonly make: (slot: Slot, firstBit: number, bits: number, filling?: Filling) => Made) {}

  startRecord(bytes: Uint8Array, mopsVersion: number): void {
    if (this.valueCount > MAX_VALUES) this.tables.length = this.tableCount = this.valueCount = 0;
    this.bytes = bytes;
    this.mopsVersion = mopsVersion;
    this.context = (mopsVersion + 1) | 0;
  }

  /** Undefined if the slot's values are not worth keeping. */
  get(slot: Slot, firstBit: number, bits: number): Made | undefined {
    const table = slot.number !== UNNUMBERED && (this.tables[slot.number] ?? this.addTable(slot, bits));
    if (!table) return undefined;
    const { bytes, context } = this;
    const { keys, made, filling } = table;
    if (filling) {
      filling.read(bytes, firstBit, bits);
      made[filling.length] ??= this.make(slot, firstBit, bits, filling);
      return made[filling.length];
    }
    let key = context;
    let hash = 37 * context;
    for (let index = Math.floor((firstBit - table.bitsBefore) / 8); 8 * index < firstBit + bits; index++) {
      key = 256 * key + bytes[index];
      hash = (Math.imul(hash, 251) + bytes[index]) | 0;
    }
    const entry = hash & (keys.length - 1);
    if (keys[entry] !== key) {
      if (keys[entry] < 0) this.valueCount++;
      keys[entry] = key;
      made[entry] = this.make(slot, firstBit, bits);
    }
    return made[entry];
  }

  private addTable({ number, kind, field, item }: Slot, bits: number): Table<Made> | false {
    const filling = field && bits > WIDEST_NUMBER && fitsStencil(field) ? new Filling(field) : undefined;
    const size = bits > 8 && !filling ? LARGE_TABLE : SMALL_TABLE;
    const repeats = bits <= (field && isText(field) ? WIDEST_TEXT : WIDEST_NUMBER);
    // The meanings of I021/260 depend on its other fields.
    const isKept =
      kind !== 'bytes' && item !== 'I260' && (repeats || filling !== undefined) && this.tableCount++ < MAX_TABLES;
    while (this.tables.length <= number) this.tables.push(undefined);
    this.tables[number] = isKept && {
      keys: new Float64Array(size).fill(-1),
      made: new Array(size).fill(undefined),
      bitsBefore: field?.bitBefore ? 1 : 0,
      filling,
    };
    return this.tables[number];
  }
}
