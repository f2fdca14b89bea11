/** The parts of a whole record, without reading it: what each part is, is made once for a layout. */

import { remembered } from '../base/remembered.js';
import type { Compound, Extended, Field, Item, Member, Repetitive } from './definitions/nodes.js';
import { perLayout } from './editions.js';
import type { Part } from './reader.js';
import { isOpaque, type Scanned, startOfItem } from './scan/item-starts.js';
import { announcedNames, bytesOf, endsInFx, itemOf, joinPath, presenceBit, skipFspec } from './structure.js';
import { fieldValue, readBits, toHex } from './values.js';

/** A part, wherever it stands and whatever its value. */
export interface Slot extends Pick<Part, 'kind' | 'path' | 'field'> {
  /** Counts the slots of all layouts, so that others can keep something for each in an array. */
  number: number;
  item: string;
  valueAt(bytes: Uint8Array, firstBit: number, bits: number): Part['value'];
}

export interface SlotVisitor {
  slot(slot: Slot, firstBit: number, bits: number): void;
}

interface SizedSlot {
  slot: Slot;
  bits: number;
}

/** Visits the slots of what starts at `bytes[at]`, and gives its end. */
type Walk = (bytes: Uint8Array, at: number, visitor: SlotVisitor) => number;

export const UNNUMBERED = -1;
let slots = 0;

/** One string for each name, which makes them quick to compare. */
const interned = remembered((name: string) => name);

function createSlot(kind: Slot['kind'], path: string, valueAt: Slot['valueAt'] = readBits, field?: Field): Slot {
  return { kind, path, field, number: slots++, item: interned(itemOf(path)), valueAt };
}

/** For a record that only the careful reader can take apart. */
export function visitParts(parts: readonly Part[], visitor: SlotVisitor): void {
  for (const { kind, path, field, value, firstBit, bits } of parts)
    visitor.slot(
      { kind, path, field, number: UNNUMBERED, item: interned(itemOf(path)), valueAt: () => value },
      firstBit,
      bits,
    );
}

export function visitRecord(record: Scanned, visitor: SlotVisitor): void {
  const { bytes, start, layout } = record;
  const end = walksOf(layout).fspec(bytes, start, visitor);
  for (let index = 0; index < 7 * (end - start); index++)
    if (bytes[start + ((index / 7) | 0)] & (0x80 >> (index % 7))) visitItem(record, index, visitor);
}

/** The record must have the item at this index of the UAP. */
export function visitItem({ layout, bytes, itemStarts }: Scanned, index: number, visitor: SlotVisitor): void {
  const { items, opaqueItems } = walksOf(layout);
  const item = layout.record.subfields[index] as Item;
  const walks = isOpaque(itemStarts[index]) ? opaqueItems : items;
  walks[index] ??= walks === items ? walkOf(item, item.name) : explicit(undefined, item.name);
  walks[index](bytes, startOfItem(itemStarts, index), visitor);
}

const walksOf = perLayout(({ record }) => ({
  fspec: indicator(record, ''),
  items: [] as Walk[],
  opaqueItems: [] as Walk[],
}));

function walkOf(item: Item, path: string): Walk {
  switch (item.kind) {
    case 'field':
      return fixed([item], path.slice(0, -item.name.length - 1));
    case 'group':
      return fixed(item.members, path);
    case 'extended':
      return extents(item.extents, path);
    case 'repetitive':
      return repetitive(item, path);
    case 'compound':
      return compound(item, path);
    case 'explicit':
      return explicit(item.contents && compound(item.contents, path), path);
  }
}

function slotsOf(members: readonly Member[], path: string): SizedSlot[] {
  return members.flatMap((member) => {
    if (member.kind === 'spare') return { slot: createSlot('spare', path), bits: member.bits };
    const memberPath = joinPath(path, member.name);
    if (member.kind === 'group') return slotsOf(member.members, memberPath);
    return {
      slot: createSlot('field', memberPath, (bytes, bit) => fieldValue(member, bytes, bit), member),
      bits: member.bits,
    };
  });
}

function fixed(members: readonly Member[], path: string): Walk {
  const row = slotsOf(members, path);
  if (endsInFx(members)) row.push({ slot: createSlot('fx', path), bits: 1 });
  const size = bytesOf(members);
  return (_bytes, at, visitor) => {
    let bit = 8 * at;
    for (const { slot, bits } of row) {
      visitor.slot(slot, bit, bits);
      bit += bits;
    }
    return at + size;
  };
}

function bytesSlot(path: string): Slot {
  return createSlot('bytes', path, (bytes, bit, bits) => toHex(bytes, bit / 8, (bit + bits) / 8));
}

function extents([extent, ...later]: Extended['extents'], path: string): Walk {
  const first = fixed(extent, path);
  if (!endsInFx(extent)) return first;
  const rest = later.length > 0 ? extents(later, path) : unknownExtents(bytesSlot(`${path}.extra`));
  return (bytes, at, visitor) => {
    const end = first(bytes, at, visitor);
    return bytes[end - 1] & 1 ? rest(bytes, end, visitor) : end;
  };
}

function unknownExtents(slot: Slot): Walk {
  return (bytes, at, visitor) => {
    const end = skipFspec(bytes, at, bytes.length);
    visitor.slot(slot, 8 * at, 8 * (end - at));
    return end;
  };
}

function repetitive({ entry }: Repetitive, path: string): Walk {
  const count = createSlot('count', path);
  const entries: Walk[] = [];
  return (bytes, at, visitor) => {
    visitor.slot(count, 8 * at, 8);
    let end = at + 1;
    for (let index = 0; index < bytes[at]; index++) {
      entries[index] ??= fixed(entry, `${path}[${index}]`);
      end = entries[index](bytes, end, visitor);
    }
    return end;
  };
}

function indicator(node: Compound, path: string): Walk {
  // Octets past the defined ones announce nothing, so one slot serves for them all.
  const octets = Array.from({ length: presenceBit(node, node.subfields.length - 1)[0] + 2 }, (_, position) =>
    createSlot('indicator', path, (bytes, bit) => announcedNames(node, position, bytes[bit / 8])),
  );
  return (bytes, at, visitor) => {
    let end = at;
    do visitor.slot(octets[Math.min(end - at, octets.length - 1)], 8 * end, 8);
    while (bytes[end++] & 1 && node.hasFx);
    return end;
  };
}

function compound(node: Compound, path: string): Walk {
  const presence = indicator(node, path);
  const subfields = node.subfields.flatMap((item, index) => {
    const [octet, mask] = presenceBit(node, index);
    return item ? { octet, mask, walk: walkOf(item, `${path}.${item.name}`) } : [];
  });
  return (bytes, at, visitor) => {
    const first = presence(bytes, at, visitor);
    let end = first;
    for (const { octet, mask, walk } of subfields)
      if (at + octet < first && bytes[at + octet] & mask) end = walk(bytes, end, visitor);
    return end;
  };
}

function explicit(contents: Walk | undefined, path: string): Walk {
  const [length, opaque] = [createSlot('length', path), bytesSlot(path)];
  return (bytes, at, visitor) => {
    visitor.slot(length, 8 * at, 8);
    if (contents) contents(bytes, at + 1, visitor);
    else if (bytes[at] > 1) visitor.slot(opaque, 8 * (at + 1), 8 * (bytes[at] - 1));
    return at + bytes[at];
  };
}
