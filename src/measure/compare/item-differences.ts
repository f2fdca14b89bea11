/** Compares two records item by item, and takes apart only the items whose bytes differ. */

import { remembered } from '../../base/remembered.js';
import { SECONDS_PER_DAY } from '../../codec/definitions/common.js';
import type { Item, Quantity } from '../../codec/definitions/nodes.js';
import { createScanMemory, type Scanned, startOfItem } from '../../codec/scan/item-starts.js';
import { type Slot, type SlotVisitor, visitItem, visitParts } from '../../codec/slots.js';
import { pathsOf, skipFspec } from '../../codec/structure.js';
import { quantityAt } from '../../codec/values.js';
import { type Difference, differenceAt } from './differences.js';
import type { Pair, SideIndex } from './kept-record.js';

/** The slots of an item or a record that have a value. It is filled anew for each. */
class ValueSlots implements SlotVisitor {
  count = 0;
  readonly slots: Slot[] = [];
  readonly firstBits: number[] = [];
  readonly bits: number[] = [];
  bytes: Uint8Array = new Uint8Array(0);

  start(bytes: Uint8Array): this {
    this.bytes = bytes;
    this.count = 0;
    return this;
  }

  slot(slot: Slot, firstBit: number, bits: number): void {
    if (slot.kind !== 'field' && slot.kind !== 'bytes') return;
    this.slots[this.count] = slot;
    this.firstBits[this.count] = firstBit;
    this.bits[this.count++] = bits;
  }

  value(index: number): number | string {
    return this.slots[index].valueAt(this.bytes, this.firstBits[index], this.bits[index]);
  }

  quantity(index: number): Quantity | undefined {
    const { field } = this.slots[index];
    return field && quantityAt(field, this.bytes, this.firstBits[index]);
  }

  /** `likely` is looked at first, as most slots stand where they do in the other record. */
  indexOf(path: string, likely: number): number {
    if (likely < this.count && this.slots[likely].path === path) return likely;
    for (let index = 0; index < this.count; index++) if (this.slots[index].path === path) return index;
    return -1;
  }

  hasBelow(path: string): boolean {
    for (let index = 0; index < this.count; index++) if (stepsOf(this.slots[index].path).includes(path)) return true;
    return false;
  }
}

const withoutIndexes = remembered((path: string) => path.replace(/\[\d+\]/g, ''));

/** `RE`, `RE.SGV` and `RE.SGV.GSS` for the last of those. */
const stepsOf = remembered((path: string) =>
  withoutIndexes(path)
    .split('.')
    .map((_, index, names) => names.slice(0, index + 1).join('.')),
);

export class ItemDiffer {
  hasIgnored = false;
  private readonly a = new ValueSlots();
  private readonly b = new ValueSlots();
  private found: Difference[] = [];
  private pair!: Pair;
  private readonly memoryA = createScanMemory();
  private readonly memoryB = createScanMemory();

  constructor(private readonly ignores: (path: string) => boolean) {}

  between(pair: Pair): Difference[] {
    this.pair = pair;
    this.found = [];
    this.hasIgnored = false;
    if (pair.a.isBroken || pair.b.isBroken) this.compareBroken(pair);
    else this.compareWhole(pair);
    return this.found;
  }

  /** What lies behind a break has no name. Any difference there is one of `hex`, and no item counts as dropped. */
  private compareBroken({ a, b }: Pair): void {
    const [readingA, readingB] = [a.read(true), b.read(true)];
    visitParts(readingA.parts, this.a.start(a.bytes));
    visitParts(readingB.parts, this.b.start(b.bytes));
    for (let index = 0; index < this.a.count; index++) {
      const other = this.b.indexOf(this.a.slots[index].path, index);
      if (other >= 0) this.compareValues(index, other);
    }
    const isRestSame =
      a.isBroken === b.isBroken &&
      a.length - readingA.end === b.length - readingB.end &&
      a.agreesWith(b, readingA.end, a.length, readingB.end);
    if (!isRestSame) this.add(differenceAt('hex'));
  }

  /** It goes from the last item to the first, as each ends where the next one starts. */
  private compareWhole({ a, b }: Pair): void {
    const scannedA = a.scanned(this.memoryA);
    const scannedB = b.scanned(this.memoryB);
    let endA = a.length;
    let endB = b.length;
    const octetsA = skipFspec(a.bytes, 0, endA);
    const octetsB = skipFspec(b.bytes, 0, endB);
    for (let octet = Math.max(octetsA, octetsB) - 1; octet >= 0; octet--) {
      const inA = octet < octetsA ? a.bytes[octet] : 0;
      const inB = octet < octetsB ? b.bytes[octet] : 0;
      for (let mask = 2, index = 7 * octet + 6; mask <= 0x80; mask <<= 1, index--) {
        if (!((inA | inB) & mask)) continue;
        const startA = inA & mask ? startOfItem(scannedA.itemStarts, index) : endA;
        const startB = inB & mask ? startOfItem(scannedB.itemStarts, index) : endB;
        if (endA - startA !== endB - startB || !a.agreesWith(b, startA, endA, startB))
          this.compareItem(index, startA < endA ? scannedA : undefined, startB < endB ? scannedB : undefined);
        endA = startA;
        endB = startB;
      }
    }
  }

  private compareItem(index: number, a: Scanned | undefined, b: Scanned | undefined): void {
    const { name } = (a ? this.pair.a : this.pair.b).layout.record.subfields[index] as Item;
    if (this.ignores(name)) this.hasIgnored = true;
    else if (!a || !b) this.add(differenceAt(name, a ? 'dropped' : 'added'));
    else {
      visitItem(a, index, this.a.start(a.bytes));
      visitItem(b, index, this.b.start(b.bytes));
      this.compareSlots();
    }
  }

  private compareSlots(): void {
    const { a, b } = this;
    let shared = 0;
    for (let index = 0; index < a.count; index++) {
      const other = b.indexOf(a.slots[index].path, shared);
      if (other < 0) this.addMissing(a.slots[index], b, 1);
      else {
        shared++;
        this.compareValues(index, other);
      }
    }
    for (let index = 0; index < b.count && shared < b.count; index++)
      if (a.indexOf(b.slots[index].path, index) < 0) this.addMissing(b.slots[index], a, 0);
  }

  private compareValues(index: number, other: number): void {
    const { a, b } = this;
    const valueA = a.value(index);
    const valueB = b.value(other);
    if (valueA === valueB) return;
    const path = withoutIndexes(a.slots[index].path);
    const quantity = a.quantity(index);
    if (!quantity || quantity !== b.quantity(other)) this.add(differenceAt(path));
    else this.add(differenceAt(path, 'changed', shortWay(Number(valueB) - Number(valueA), quantity), quantity.unit));
  }

  /** Names the largest part that the other side lacks. A field that its edition does not define is no difference. */
  private addMissing(slot: Slot, other: ValueSlots, otherSide: SideIndex): void {
    const steps = stepsOf(slot.path);
    const leaf = steps[steps.length - 1];
    if (slot.field && !pathsOf((otherSide === 0 ? this.pair.a : this.pair.b).layout).has(leaf)) return;
    const missing = steps.find((path) => !other.hasBelow(path));
    if (this.ignores(leaf)) this.hasIgnored = true;
    // If nothing is missing as a whole, a list has more entries on one side.
    else this.add(missing ? differenceAt(missing, otherSide === 1 ? 'dropped' : 'added') : differenceAt(leaf));
  }

  private add(difference: Difference): void {
    if (this.ignores(difference.path)) this.hasIgnored = true;
    else if (!this.found.some(({ path }) => path === difference.path)) this.found.push(difference);
  }
}

/** Times of day and angles go round. */
export function shortWay(difference: number, { unit, below }: Pick<Quantity, 'unit' | 'below'>): number {
  const turn = below === SECONDS_PER_DAY ? SECONDS_PER_DAY : unit === '°' ? 360 : 0;
  return turn > 0 ? difference - turn * Math.round(difference / turn) : difference;
}
