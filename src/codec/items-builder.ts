/** Builds the `items` of a whole record, with one function for each item, compiled from the definitions. */

import { Code } from '../base/code.js';
import type { Extended, Field, Item, Member } from './definitions/nodes.js';
import { perLayout } from './editions.js';
import { eachSubfield, functionsOfItems, plus, valueExpression } from './expressions.js';
import type { Value, Values } from './reader.js';
import type { ItemStarts, Scanned } from './scan/item-starts.js';
import { bytesOf, endsInFx, withFirstBits } from './structure.js';
import { callsignText, octalText, round10, toHex } from './values.js';

type Build = (bytes: Uint8Array, at: number) => Value;

const buildersOf = perLayout(({ record }) => {
  const code = new Code();
  const builderOf = functionsOfItems(code, record, compileItem);
  const opaque = code.constant('opaqueValue', opaqueValue);
  code.line('const items = {};');
  eachSubfield(code, record, (item, index) => {
    const built = `${builderOf(index)}(bytes, itemStarts[${index}])`;
    code.line(
      `items.${item.name} = ${item.kind === 'explicit' ? `itemStarts[${index}] < 0 ? ${opaque}(bytes, ~itemStarts[${index}]) : ` : ''}${built};`,
    );
  });
  return code
    .line('return items;')
    .compile<(bytes: Uint8Array, at: number, itemStarts: ItemStarts) => Values>('buildItems', 'bytes, at, itemStarts');
});

export function buildItems({ layout, bytes, start, itemStarts }: Scanned): Values {
  return buildersOf(layout)(bytes, start, itemStarts);
}

function opaqueValue(bytes: Uint8Array, at: number): string {
  return toHex(bytes, at + 1, at + bytes[at]);
}

function compileItem(item: Item): Build {
  const code = new Code();
  for (const [name, helper] of Object.entries({ round10, toHex, octalText, callsignText, opaqueValue }))
    code.constant(name, helper);
  code.line('let value;');
  assign(code, 'value', item);
  return code.line('return value;').compile(`build${item.name}`, 'bytes, at');
}

/** Sets `target` to the value of the node at `at`, and steps over that. */
function assign(code: Code, target: string, item: Item): void {
  if (item.kind === 'field') code.line(`${target} = ${fieldExpression(item, 0)};`).line(`at += ${item.bits / 8};`);
  else if (item.kind === 'group')
    code.line(`${target} = ${literal(item.members, 0)};`).line(`at += ${bytesOf(item.members)};`);
  else if (item.kind === 'extended') extents(code, target, item.extents, true);
  else if (item.kind === 'repetitive')
    code
      .line(`${target} = [];`)
      .block(`for (let entries = bytes[at++]; entries > 0; entries--, at += ${bytesOf(item.entry)})`, () =>
        code.line(`${target}.push(${literal(item.entry, 0)});`),
      );
  else if (item.kind === 'compound')
    code
      .line(`${target} = {};`)
      .block('', () => eachSubfield(code, item, (subfield) => assign(code, `${target}.${subfield.name}`, subfield)));
  else if (item.contents) assign(code.line('at++;'), target, item.contents);
  else code.line(`${target} = opaqueValue(bytes, at);`);
}

function extents(code: Code, target: string, [extent, ...later]: Extended['extents'], isFirst: boolean): void {
  if (isFirst) code.line(`${target} = ${literal(extent, 0)};`);
  else for (const [name, value] of entries(extent, 0)) code.line(`${target}.${name} = ${value};`);
  code.line(`at += ${bytesOf(extent)};`);
  if (!endsInFx(extent)) return;
  code.block('if (bytes[at - 1] & 1)', () => {
    if (later.length > 0) extents(code, target, later, false);
    else
      code
        .line('const first = at;')
        .line('while (bytes[at++] & 1);')
        .line(`${target}.extra = toHex(bytes, first, at);`);
  });
}

function entries(members: readonly Member[], firstBit: number): [name: string, value: string][] {
  return withFirstBits(members, firstBit).flatMap(([member, bit]): [string, string][] =>
    member.kind === 'spare'
      ? []
      : [[member.name, member.kind === 'group' ? literal(member.members, bit) : fieldExpression(member, bit)]],
  );
}

function literal(members: readonly Member[], firstBit: number): string {
  return `{ ${entries(members, firstBit)
    .map((entry) => entry.join(': '))
    .join(', ')} }`;
}

function fieldExpression(field: Field, bit: number): string {
  const { bits, content } = field;
  if (content.kind === 'hex') return `toHex(bytes, ${plus('at', bit / 8)}, ${plus('at', (bit + bits) / 8)})`;
  const value = valueExpression(field, bit);
  if (content.kind === 'octal' || content.kind === 'callsign') return `${content.kind}Text(${value})`;
  const hasTenDecimals = content.kind === 'quantity' && (content.lsb[0] * 1e10) % content.lsb[1] === 0;
  return content.kind === 'switched' || (content.kind === 'quantity' && !hasTenDecimals) ? `round10(${value})` : value;
}
