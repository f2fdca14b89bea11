/** The fast path's output: one function for each item, compiled from the definitions. It trusts the scanner. */

import type { Compound, Extended, Field, Item, Member, Quantity } from '../../codec/definitions/nodes.js';
import { type Layout, perLayout } from '../../codec/editions.js';
import { bitsExpression, eachSubfield, functionsOfItems, plus } from '../../codec/expressions.js';
import { bytesOf, endsInFx, withFirstBits } from '../../codec/structure.js';
import { Emitter } from './emitter.js';

/** Writes the `items` of the whole record at `bytes[start]`, and gives the index after them. */
export type ItemsWriter = (bytes: Uint8Array, start: number, out: DataView, at: number) => number;

/** Carries the index in the bytes out of an item's function, which returns the index in the text. */
const cursor = new Int32Array(1);
const decimal = new Float64Array(1);

/** No line is longer than the first, plus its texts, plus the second for each byte of its record. */
export const [LINE_BYTES, BYTES_PER_OCTET] = [6000, 18];

const PARAMETERS = 'bytes, at, out, put';

export const itemsWriterOf: (layout: Layout) => ItemsWriter = perLayout(({ record }) => {
  const emitter = new Emitter();
  const writerOf = functionsOfItems(emitter, record, compileItem);
  compound(emitter, record, (_item, index) =>
    emitter.line(`put = ${writerOf(index)}(${PARAMETERS});`).line(`at = ${emitter.constant('cursor', cursor)}[0];`),
  );
  return emitter.line('return put;').compile<ItemsWriter>('writeItems', PARAMETERS);
});

function compileItem(item: Item): ItemsWriter {
  const emitter = new Emitter();
  keyed(emitter, item);
  emitter.line(`${emitter.constant('cursor', cursor)}[0] = at;`).line('return put;');
  return emitter.compile(`write${item.name}`, PARAMETERS);
}

/** The same for the value of one item or subfield, which starts at `bytes[start]`. */
export function compileValueWriter(item: Item): ItemsWriter {
  const emitter = new Emitter();
  value(emitter, item);
  return emitter.line('return put;').compile(`writeValueOf${item.name}`, PARAMETERS);
}

function keyed(emitter: Emitter, item: Item): void {
  value(emitter.text(`"${item.name}":`), item);
  emitter.text(',');
}

function value(emitter: Emitter, item: Item): void {
  if (item.kind === 'field') {
    field(emitter, item, 0);
    emitter.line(`at += ${item.bits / 8};`);
  } else if (item.kind === 'group') {
    fixed(emitter.text('{'), item.members, '}');
  } else if (item.kind === 'extended') {
    extents(emitter.text('{'), item.extents);
    emitter.text('}');
  } else if (item.kind === 'repetitive') {
    emitter
      .text('[')
      .block('for (let entries = bytes[at++]; entries > 0; entries--)', () => {
        fixed(emitter.text('{'), item.entry, '},');
        emitter.line('if (entries === 1) put--;');
      })
      .text(']');
  } else if (item.kind === 'compound') {
    compound(emitter, item, (subfield) => keyed(emitter, subfield));
  } else if (item.contents) {
    value(emitter.line('at++;'), item.contents);
  } else {
    emitter.text('"').write('writeHexBytes', 'bytes', 'at + 1', 'at + bytes[at]').line('at += bytes[at];').text('"');
  }
}

/** Every subfield ends in a comma, and the last is taken back. */
function compound(emitter: Emitter, node: Compound, subfield: (item: Item, index: number) => void): void {
  emitter.text('{').block('', () => {
    emitter.line('const opened = put;');
    eachSubfield(emitter, node, subfield);
    emitter.line('if (put > opened) put--;');
  });
  emitter.text('}');
}

function extents(emitter: Emitter, [extent, ...later]: Extended['extents']): void {
  fixed(emitter, extent, '');
  if (later.length > 0) emitter.block('if (bytes[at - 1] & 1)', () => extents(emitter.text(','), later));
  else if (endsInFx(extent))
    emitter.block('if (bytes[at - 1] & 1)', () =>
      emitter
        .line('const first = at;')
        .line('while (bytes[at++] & 1);')
        .text(',"extra":"')
        .write('writeHexBytes', 'bytes', 'first', 'at')
        .text('"'),
    );
}

function fixed(emitter: Emitter, list: readonly Member[], closing: string): void {
  members(emitter, list, 0);
  emitter.text(closing).line(`at += ${bytesOf(list)};`);
}

function members(emitter: Emitter, list: readonly Member[], firstBit: number): void {
  let separator = '';
  for (const [member, bit] of withFirstBits(list, firstBit)) {
    if (member.kind === 'spare') continue;
    emitter.text(`${separator}"${member.name}":`);
    separator = ',';
    if (member.kind === 'field') field(emitter, member, bit);
    else {
      members(emitter.text('{'), member.members, bit);
      emitter.text('}');
    }
  }
}

function field(emitter: Emitter, { bits, content }: Field, bit: number): void {
  if (content.kind === 'quantity') quantity(emitter, content, bit, bits);
  else if (content.kind === 'switched') {
    emitter
      .block(`if (${bitsExpression(bit - 1, 1)})`, () => quantity(emitter, content.options[1], bit, bits))
      .block('else', () => quantity(emitter, content.options[0], bit, bits));
  } else if (content.kind === 'hex')
    emitter
      .text('"')
      .write('writeHexBytes', 'bytes', plus('at', bit / 8), plus('at', (bit + bits) / 8))
      .text('"');
  else if (content.kind === 'octal') emitter.text('"').write('writeOctal', bitsExpression(bit, bits)).text('"');
  else if (content.kind === 'callsign')
    emitter
      .text('"')
      .write('writeCallsign', bitsExpression(bit, 24), bitsExpression(bit + 24, 24))
      .text('"');
  else if (bits <= 3) emitter.digit(bitsExpression(bit, bits));
  else emitter.write('writeUnsigned', bitsExpression(bit, bits));
}

function quantity(
  emitter: Emitter,
  { lsb: [numerator, denominator], signed }: Quantity,
  bit: number,
  bits: number,
): void {
  const steps = bitsExpression(bit, bits, signed);
  const tenThousandths = (numerator * 10000) / denominator;
  if (numerator === 1 && denominator === 10 && bits === 8 && !signed) emitter.write('writeTenths', steps);
  else if (Number.isInteger(tenThousandths) && tenThousandths * 2 ** (signed ? bits - 1 : bits) < 2 ** 31) {
    emitter.write('writeTenThousandths', `${steps} * ${tenThousandths} | 0`);
  } else if (numerator === 1 && denominator === 128 && !signed) emitter.write('write128ths', steps);
  else
    emitter
      .line(`${emitter.constant('decimal', decimal)}[0] = ${steps} * ${numerator / denominator};`)
      .write('writeDecimal', 'decimal', 0);
}
