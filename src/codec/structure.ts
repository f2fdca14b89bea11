/** Sizes, positions and paths that follow from the definitions. */

import { remembered } from '../base/remembered.js';
import type { Compound, Field, Item, Member } from './definitions/nodes.js';
import {
  CATEGORY,
  EDITIONS,
  type Edition,
  type Layout,
  layoutOf,
  NEWEST_EDITION,
  perLayout,
  type RecordLayout,
  type RefEdition,
} from './editions.js';

export const BLOCK_HEADER_BYTES = 3;
export const MAX_BLOCK_BYTES = 0xffff;

export function bitsOf(members: readonly Member[]): number {
  let bits = 0;
  for (const member of members) bits += member.kind === 'group' ? bitsOf(member.members) : member.bits;
  return bits;
}

export function bytesOf(members: readonly Member[]): number {
  return Math.ceil(bitsOf(members) / 8);
}

export function endsInFx(extent: readonly Member[]): boolean {
  return bitsOf(extent) % 8 !== 0;
}

export function joinPath(parent: string, name: string): string {
  return parent ? `${parent}.${name}` : name;
}

/** Where a subfield's presence bit is: its octet in the indicator, and its mask. */
export function presenceBit(compound: Pick<Compound, 'hasFx'>, index: number): [octet: number, mask: number] {
  const perOctet = compound.hasFx ? 7 : 8;
  return [Math.floor(index / perOctet), 0x80 >> (index % perOctet)];
}

/** For each octet of the indicator, the bits of the subfields that pass `test`. An unused bit is tested as undefined. */
export function presenceMasks(compound: Compound, test: (item: Item | undefined) => boolean): Uint8Array {
  const perOctet = compound.hasFx ? 7 : 8;
  const masks = new Uint8Array(Math.ceil(compound.subfields.length / perOctet));
  for (let index = 0; index < masks.length * perOctet; index++) {
    const [octet, mask] = presenceBit(compound, index);
    if (test(compound.subfields[index])) masks[octet] |= mask;
  }
  return masks;
}

/** Each member with the bit at which it starts. */
export function withFirstBits(members: readonly Member[], firstBit = 0): [member: Member, bit: number][] {
  return members.map((member, index) => [member, firstBit + bitsOf(members.slice(0, index))]);
}

export function childrenOf(item: Item): Item[] {
  const named = (nodes: readonly (Member | Item | undefined)[]): Item[] =>
    nodes.filter((node): node is Item => node !== undefined && node.kind !== 'spare');
  switch (item.kind) {
    case 'field':
      return [];
    case 'group':
      return named(item.members);
    case 'extended':
      return named(item.extents.flat());
    case 'repetitive':
      return named(item.entry);
    case 'compound':
      return named(item.subfields);
    case 'explicit':
      return named(item.contents?.subfields ?? []);
  }
}

/** Every node below `item`, parents first, with its path. */
export function descendantsOf(item: Item, path = ''): [path: string, node: Item][] {
  return childrenOf(item).flatMap((child) => {
    const childPath = joinPath(path, child.name);
    return [[childPath, child], ...descendantsOf(child, childPath)] as [string, Item][];
  });
}

/** Each node of a layout, by its path. */
export const pathsOf: (layout: RecordLayout) => ReadonlyMap<string, Item> = remembered(
  ({ record }) => new Map(descendantsOf(record)),
);

export function hasParts(node: Item | undefined): boolean {
  return node !== undefined && childrenOf(node).length > 0;
}

let everyNode: Map<string, Item[]> | undefined;

/** What stands at each path, such as `I090` and `I090.NACP`, in any edition. The newest comes first. */
export function nodesByPath(): ReadonlyMap<string, readonly Item[]> {
  if (everyNode) return everyNode;
  everyNode = new Map();
  for (const layout of [
    ...EDITIONS.toReversed().map((edition) => layoutOf(edition)),
    layoutOf(NEWEST_EDITION, '1.4'),
  ]) {
    for (const [path, node] of pathsOf(layout)) everyNode.set(path, [...(everyNode.get(path) ?? []), node]);
  }
  return everyNode;
}

export function allPaths(): string[] {
  return [...nodesByPath().keys()];
}

export function titlesByPath(): Map<string, string> {
  return new Map([...nodesByPath()].map(([path, [{ title }]]) => [path, title]));
}

/** The paths that a spelling may stand for. A field's own name will do, as NACP does for I090.NACP. */
export function pathsNamed(spelling: string): string[] {
  const path = normalisePath(spelling);
  return nodesByPath().has(path) ? [path] : allPaths().filter((known) => known.endsWith(`.${path}`));
}

/** `I090.NACP` as the specification would write it: `I021/090 NACP`. */
export function displayPath(path: string, category = CATEGORY): string {
  return displayPathsOf(category)(path);
}

const displayPathsOf = remembered((category: number) =>
  remembered(
    (path: string) => `I${String(category).padStart(3, '0')}/${path.replace(/^I(?=\d)/, '').replace('.', ' ')}`,
  ),
);

/** Reads an item as people spell it (`I021/090`, `I090`, `90`, `ref`), with or without fields after it. */
export function normalisePath(spelling: string): string {
  return spelling
    .trim()
    .toUpperCase()
    .replace(/^(I|CAT)?0?21[/_. -](?=.)/, '')
    .replace(/^I?(\d{1,3})(?!\d)/, (_, number: string) => `I${number.padStart(3, '0')}`)
    .replace(/^(RE|SP)F\b/, '$1')
    .replace(/[/_ ]/g, '.');
}

export function isText(field: Field): boolean {
  const { kind } = field.content;
  return kind === 'hex' || kind === 'octal' || kind === 'callsign';
}

/** The index after an FSPEC that starts at `start`, or `limit` if it does not end. */
export function skipFspec(bytes: Uint8Array, start: number, limit: number): number {
  let index = start;
  while (index < limit && bytes[index++] & 1);
  return index;
}

export const NO_SOURCE = -1;

/** SAC * 256 + SIC of the record at `start`. I021/010 comes first in every edition, so none need be known. */
export function sourceOfRecord(bytes: Uint8Array, start: number, limit: number): number {
  const first = skipFspec(bytes, start, Math.min(limit, start + 8));
  return first + 2 <= limit && bytes[start] & 0x80 ? (bytes[first] << 8) | bytes[first + 1] : NO_SOURCE;
}

/** That of its first record. */
export function sourceOfBlock(bytes: Uint8Array, start: number, limit: number): number {
  return sourceOfRecord(bytes, start + BLOCK_HEADER_BYTES, limit);
}

export function sourceName(source: number): string {
  return source === NO_SOURCE ? 'unknown' : `${source >> 8}/${source & 0xff}`;
}

/** Whether the FSPEC at `start` announces the item at `index` of the UAP. */
export function announces(bytes: Uint8Array, start: number, limit: number, index: number): boolean {
  const octet = start + Math.floor(index / 7);
  return octet < skipFspec(bytes, start, limit) && (bytes[octet] & (0x80 >> (index % 7))) !== 0;
}

export function itemOf(path: string): string {
  const end = path.search(/[.[]/);
  return end < 0 ? path : path.slice(0, end);
}

/** The index of each item in the UAP, by its name. */
export const itemIndexes: (layout: Layout) => ReadonlyMap<string, number> = perLayout(
  ({ record }) => new Map(record.subfields.flatMap((item, index) => (item ? [[item.name, index] as const] : []))),
);

/** The subfields that one octet of an indicator announces, as in "I010 I040". */
export function announcedNames(compound: Compound, position: number, octet: number): string {
  const perOctet = compound.hasFx ? 7 : 8;
  const indexes = Array.from({ length: perOctet }, (_, bit) => position * perOctet + bit).filter(
    (_, bit) => octet & (0x80 >> bit),
  );
  return indexes.map((index) => compound.subfields[index]?.name ?? `#${index + 1}`).join(' ');
}

/** The layout that has the path: that of the edition, or without one the newest. */
export function layoutWith(path: string, edition?: Edition, ref?: RefEdition): Layout | undefined {
  return (edition ? [edition] : EDITIONS.toReversed())
    .map((candidate) => layoutOf(candidate, ref))
    .find((layout) => pathsOf(layout).has(path));
}

export function categoryName(category: number): string {
  return `CAT${String(category).padStart(3, '0')}`;
}
