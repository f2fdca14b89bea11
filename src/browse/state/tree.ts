/** An entry as a tree: its problems, its place, and its items with their fields. */

import { plural } from '../../base/wording.js';
import type { Field } from '../../codec/definitions/nodes.js';
import type { Layout, RecordLayout } from '../../codec/editions.js';
import { isNoNotice, type Problem, type ProblemCode, type Severity, severityOf } from '../../codec/problems.js';
import type { ServiceLayout } from '../../codec/services.js';
import { type Slot, type SlotVisitor, visitParts } from '../../codec/slots.js';
import { displayPath, itemOf } from '../../codec/structure.js';
import { withUnit } from '../../codec/values.js';
import { type RecordFinding, readingOf, shiftedReading, visitSlots } from '../../records/findings.js';
import { damageLine, type Place, placeOf, serviceLine } from '../../records/line.js';
import { PLACE_KEYS } from '../../records/line-keys.js';
import { recordTitle } from '../../records/marks.js';
import { placeText } from '../../records/place-text.js';
import {
  captionOf,
  describeSlot,
  itemHeading,
  mopsVersionOf,
  nameInItem,
  structureText,
} from '../../render/views/describe.js';
import { type Cell, cellOf, cellOfLine, KEYS, nodesAt } from '../../select/fields.js';
import { type Entry, problemsOf } from '../store/entry.js';

/** Counted from the start of the entry's `span.bytes`. */
export interface Bits {
  first: number;
  count: number;
}

export interface TreeNode {
  /** The same in every entry that has such a node. */
  key: string;
  text: string;
  caption?: string;
  /** Names its bits in full, as in `I021/090 NACP`. */
  label?: string;
  severity?: Severity;
  bits?: Bits;
  /** As `--fields` and `--where` name it. With no value, it can only be present. */
  field?: string;
  value?: number | string;
  code?: ProblemCode;
  /** The item that it is, or is part of. */
  item?: string;
  children: TreeNode[];
}

export interface Tree {
  title: string;
  layout: Layout | ServiceLayout | undefined;
  nodes: TreeNode[];
}

export const PLACE_NODE = 'place';

/** These have nodes of their own, or say nothing. */
const UNLISTED_KEYS = ['type', 'items', 'hex', 'problems', 'context'];

export function treeOf(entry: Entry): Tree {
  const problems = problemsOf(entry);
  const { title, layout, place, cell, visit } = contentsOf(entry);
  const items = layout && new ItemNodes(entry, layout, problems);
  if (items) visit(items);
  // Some feeds have a notice in every record, which would only push the items out of view.
  const isUrgent = ({ severity }: TreeNode): boolean => severity !== 'notice' || entry.kind === 'remark';
  const ofProblems = problemNodes(problems);
  const nodes = [
    ...ofProblems.filter(isUrgent),
    placeNode(entry, place, cell),
    ...(items?.nodes ?? []),
    ...ofProblems.filter((node) => !isUrgent(node)),
  ];
  return { title, layout, nodes };
}

interface Contents extends Omit<Tree, 'nodes'> {
  place: Place;
  cell(key: string): Cell;
  visit(visitor: SlotVisitor): void;
}

function contentsOf(entry: Entry): Contents {
  if (!('damage' in entry)) {
    const { record } = entry;
    const line = entry.kind === 'service' && serviceLine(entry.record);
    return {
      title: recordTitle(record),
      layout: record.layout,
      place: placeOf(record.block, record.start, record.block, record.file),
      cell: (key) => (line ? cellOfLine(line, key) : cellOf(record as RecordFinding, key)),
      visit: (visitor) => visitSlots(record, visitor),
    };
  }
  const line = damageLine(entry.damage);
  const isDamage = entry.kind === 'damage';
  const reading = isDamage ? shiftedReading(entry.damage) : undefined;
  const guess = reading ? ', read as a record whose values may be shifted' : '';
  return {
    title: isDamage ? `Damage, ${plural(line.length, 'byte')}${guess}` : 'Remark',
    layout: reading && entry.damage.layout,
    place: line,
    cell: (key) => (isDamage || PLACE_KEYS.some(({ name }) => name === key) ? cellOfLine(line, key) : undefined),
    visit: (visitor) => visitParts(reading?.parts ?? [], visitor),
  };
}

function problemNodes(problems: readonly Problem[]): TreeNode[] {
  return problems.map(({ code, start, end, message }, index) => ({
    key: `${severityOf(code)} ${index}`,
    text: `${severityOf(code)}[${code}]: ${message}`,
    severity: severityOf(code),
    bits: { first: 8 * start, count: 8 * (end - start) },
    code,
    children: [],
  }));
}

/** It holds the keys of the entry's JSON line, and so the everyday view too. */
function placeNode(entry: Entry, place: Place, cell: Contents['cell']): TreeNode {
  const children = KEYS.filter((key) => !UNLISTED_KEYS.includes(key)).flatMap((key): TreeNode[] => {
    const value = cell(key);
    if (value === undefined || typeof value === 'object') return [];
    const caption = key === 'edition' && entry.kind === 'record' ? entry.record.choice.evidence() : undefined;
    const field = entry.kind === 'remark' ? undefined : key;
    return [{ key: `${PLACE_NODE}.${key}`, text: `${key} = ${value}`, caption, field, value, children: [] }];
  });
  return { key: PLACE_NODE, text: placeText(place), caption: place.time, children };
}

/** Makes a node of each item, with one below it for each of its fields. */
class ItemNodes implements SlotVisitor {
  readonly nodes: TreeNode[] = [];
  private readonly mopsVersion: number;

  constructor(
    private readonly entry: Entry,
    private readonly layout: RecordLayout,
    private readonly problems: readonly Problem[],
  ) {
    this.mopsVersion = entry.kind === 'record' ? mopsVersionOf(entry.record) : Number.NaN;
  }

  slot(slot: Slot, firstBit: number, bits: number): void {
    const { kind, path, item, field } = slot;
    const { bytes } = this.entry.span;
    if (field && path === item) {
      this.nodes.push(this.fieldNode(slot, field, firstBit));
      return;
    }
    const parent = this.parentOf(slot, firstBit);
    (parent.bits as Bits).count += bits;
    if (!path) {
      const names = slot.valueAt(bytes, firstBit, bits);
      if (names) parent.text += ` ${names}`;
    } else if (field) parent.children.push(this.fieldNode(slot, field, firstBit));
    else if (kind !== 'fx' && (kind !== 'spare' || slot.valueAt(bytes, firstBit, bits) !== 0)) {
      const node = this.nodeAt(path, item, { first: firstBit, count: bits });
      const value = kind === 'bytes' ? slot.valueAt(bytes, firstBit, bits) : undefined;
      const text = structureText(slot, bytes, firstBit, bits);
      const key = `${path} ${kind} ${parent.children.length}`;
      parent.children.push({ ...node, key, text, value, field: value ? node.field : undefined, severity: undefined });
    }
  }

  private parentOf({ item }: Slot, firstBit: number): TreeNode {
    const key = item || 'FSPEC';
    const bits = { first: firstBit, count: 0 };
    if (this.nodes.at(-1)?.key !== key)
      this.nodes.push(
        item
          ? { ...this.nodeAt(item, item, bits), text: itemHeading(this.layout, item) }
          : { key, text: key, label: key, bits, children: [] },
      );
    return this.nodes.at(-1) as TreeNode;
  }

  private fieldNode(slot: Slot, field: Field, firstBit: number): TreeNode {
    const { bytes } = this.entry.span;
    const { value, unit, meaning } = describeSlot(slot, field, bytes, firstBit, this.mopsVersion);
    const name = nameInItem(slot);
    return {
      ...this.nodeAt(slot.path, slot.item, { first: firstBit, count: field.bits }),
      text: `${name || itemHeading(this.layout, slot.item)} = ${withUnit(value, unit)}`,
      caption: name ? captionOf(this.layout, slot, field, meaning) : meaning,
      value: slot.valueAt(bytes, firstBit, field.bits),
    };
  }

  private nodeAt(path: string, item: string, bits: Bits): Omit<TreeNode, 'text'> {
    const problem = this.problems.find((found) => found.path === path && isNoNotice(found));
    const label = displayPath(path, this.layout.category);
    const severity = problem && severityOf(problem.code);
    return { key: path, label, item, bits, severity, field: this.fieldAt(path), children: [] };
  }

  /** A condition or a column sees no items in damage, nor the one in which a record breaks off. */
  private fieldAt(path: string): string | undefined {
    const { entry } = this;
    const inAnyEntry = path.replace(/\[\d+\]/g, '');
    const isOfService = entry.kind === 'service' && itemOf(path) !== 'I010';
    const name = isOfService ? displayPath(inAnyEntry, this.layout.category).replace(' ', '.') : inAnyEntry;
    const items = 'record' in entry && readingOf(entry.record).items;
    return items && itemOf(path) in items && nodesAt(name).length > 0 ? name : undefined;
  }
}
