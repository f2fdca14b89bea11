import { remembered } from '../base/remembered.js';
import type { Scanned } from './scan/item-starts.js';
import { type Slot, type SlotVisitor, visitItem } from './slots.js';
import { announces, itemIndexes, itemOf } from './structure.js';

/** Gathers the bytes of all slots at a path or below it. */
class ByteRange implements SlotVisitor {
  start = -1;
  end = -1;

  constructor(private readonly path: string) {}

  slot({ path }: Slot, firstBit: number, bits: number): void {
    const next = path.length < this.path.length ? undefined : path.charAt(this.path.length);
    if ((next !== '' && next !== '.' && next !== '[') || !path.startsWith(this.path)) return;
    if (this.start < 0) this.start = Math.floor(firstBit / 8);
    this.end = Math.ceil((firstBit + bits) / 8);
  }
}

const itemAt = remembered(itemOf);

/** Where a whole record has the field or item at `path`, if it has it. */
export function bytesAt(record: Scanned, end: number, path: string): { start: number; end: number } | undefined {
  const index = itemIndexes(record.layout).get(itemAt(path));
  const range = new ByteRange(path);
  if (index !== undefined && announces(record.bytes, record.start, end, index)) visitItem(record, index, range);
  return range.start < 0 ? undefined : range;
}
