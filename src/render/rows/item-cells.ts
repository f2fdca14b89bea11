/** Writes the cells that come from a record's items. */

import { has } from '../../base/numbers.js';
import type { Field, Item } from '../../codec/definitions/nodes.js';
import type { Layout } from '../../codec/editions.js';
import { plainFieldAt } from '../../codec/field-reader.js';
import { announces, childrenOf, descendantsOf, itemIndexes, itemOf } from '../../codec/structure.js';
import { readingOfItem } from '../../records/findings.js';
import { formOf } from '../../records/forms.js';
import { cellOf, valueAt } from '../../select/fields.js';
import {
  BYTES_PER_OCTET,
  compileValueWriter,
  type ItemsWriter,
  itemsWriterOf,
  LINE_BYTES,
} from '../json/items-writer.js';
import { type CellWriter, type Notation, valueWriter } from './cells.js';

/** The paths to read for a cell: its value if it is a plain field, and its start if it is an item or a subfield. */
export function pathsFor(field: string): string[] {
  return [field, `@${field}`];
}

/** `index` is where the values of `pathsFor` begin. The record must not need the careful reader. */
export function itemCell(path: string, index: number, layout: Layout, notation: Notation): CellWriter {
  if (path === 'items') return jsonCell(itemsWriterOf(layout), undefined, notation);
  const field = plainFieldAt(layout, path);
  if (field) return fieldCell(field, index, notation);
  const node = subfieldAt(layout, path);
  if (node) return jsonCell(compileValueWriter(node), index + 1, notation);
  const isThere = descendantsOf(layout.record).some(
    ([own, { kind }]) => own === path || (kind === 'repetitive' && path.startsWith(`${own}.`)),
  );
  if (!isThere) return () => {};
  // What is left lies in a list or in a group.
  const item = itemIndexes(layout).get(itemOf(path));
  const steps = path.split('.');
  return ({ record }, out) => {
    if (item !== undefined && announces(record.bytes, record.start, record.end, item))
      out.write(notation.text(valueAt(readingOfItem(record, item).items, steps), path));
  };
}

/** The same for a record that needs the careful reader. */
export function carefulCell(path: string, notation: Notation, isValueOnly: boolean): CellWriter {
  return ({ record }, out) => {
    const cell = cellOf(record, path);
    if (!isValueOnly || typeof cell !== 'object' || Array.isArray(cell)) out.write(notation.text(cell, path));
  };
}

function fieldCell(field: Field, index: number, notation: Notation): CellWriter {
  const write = valueWriter(formOf(field), notation);
  return ({ itemValues }, out) => {
    if (has(itemValues[index])) out.at = write(out.view, out.at, itemValues, index);
  };
}

/** An item, or a subfield of one, if its value is an object or an array. */
function subfieldAt({ record }: Layout, path: string): Item | undefined {
  let node: Item | undefined = record;
  for (const name of path.split('.')) {
    const hasSubfields: boolean = node?.kind === 'compound' || node?.kind === 'explicit';
    node = node && hasSubfields ? childrenOf(node).find((child) => child.name === name) : undefined;
  }
  return node?.kind === 'explicit' && !node.contents ? undefined : node;
}

/** `index` is of the value that says where it starts; without one, it is the whole record. */
function jsonCell(write: ItemsWriter, index: number | undefined, notation: Notation): CellWriter {
  return ({ record, itemValues }, out) => {
    if (index !== undefined && !has(itemValues[index])) return;
    out.reserve(LINE_BYTES + BYTES_PER_OCTET * (record.end - record.start));
    const { at } = out;
    out.at = write(record.bytes, index === undefined ? record.start : itemValues[index] | 0, out.view, at);
    notation.adaptJson?.(out, at);
  };
}
