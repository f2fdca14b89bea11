/** A field's value, unit and meaning, for the views that people read. */

import { SECONDS_PER_DAY } from '../../codec/definitions/common.js';
import type { Field } from '../../codec/definitions/nodes.js';
import { type Layout, perLayout } from '../../codec/editions.js';
import type { Part } from '../../codec/reader.js';
import { descendantsOf, displayPath } from '../../codec/structure.js';
import { quantityOf, readBits } from '../../codec/values.js';
import { clockTime } from '../text.js';

export interface Description {
  value: string;
  unit: string;
  meaning: string | undefined;
}

export function describeField(field: Field, part: Part, bytes: Uint8Array, mopsVersion: number): Description {
  const { content } = field;
  const raw = readBits(bytes, part.firstBit, part.bits);
  const quantity = quantityOf(field, readBits(bytes, part.firstBit - 1, 1));
  const value = content.kind === 'callsign' ? `"${part.value}"` : String(part.value);
  let meaning = (quantity ?? (content.kind === 'integer' ? content : undefined))?.meaning?.(raw, mopsVersion);
  if (content.kind === 'code') meaning = content.meanings[raw] ?? 'reserved';
  if (quantity?.below === SECONDS_PER_DAY) meaning = `${clockTime(Number(part.value))} UTC`;
  if (quantity?.unit === 'NM/s') meaning = `${(Number(part.value) * 3600).toFixed(1)} kt`;
  return { value, unit: quantity?.unit ?? '', meaning };
}

const titlesOf = perLayout((layout) => new Map(descendantsOf(layout.record).map(([path, node]) => [path, node.title])));

export function itemOf(path: string): string {
  return path.split(/[.[]/, 1)[0];
}

/** `I021/090 Quality indicators`. */
export function itemHeading(layout: Layout, item: string): string {
  return `${displayPath(item)} ${titlesOf(layout).get(item)}`;
}

/** The path below the item; empty for an item that is one field. */
export function nameInItem(path: string): string {
  return path.slice(itemOf(path).length).replace(/^\./, '');
}

/** The field's title, with its meaning if it has one. A field that says little alone takes its group's title. */
export function captionOf(layout: Layout, path: string, field: Field, meaning: string | undefined): string {
  const parent = path.slice(0, path.lastIndexOf('.'));
  const title = field.name === 'VAL' ? titlesOf(layout).get(parent) : nameInItem(path) && field.title;
  return [title, meaning].filter(Boolean).join(': ');
}
