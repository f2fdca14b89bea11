/** The fast path's output: one function for each item, compiled from the definitions. It trusts the scanner. */
import type { Compound, Extended, Field, Item, Member, Quantity } from '../../codec/definitions/nodes.js';
import { type Layout, perLayout } from '../../codec/editions.js';
import { bitsExpression } from '../../codec/expressions.js';
import { bitsOf, bytesOf, endsInFx, presenceBit } from '../../codec/structure.js';
import { Emitter } from './emitter.js';

/** Writes the `items` of the clean record at `bytes[start]`, and gives the index after them. */
export type ItemsWriter = (bytes: Uint8Array, start: number, out: DataView, at: number) => number;

/** In the source, `b` is the bytes and `p` the index in them; `cursor[0]` carries `p` out of a function. */
const cursor = new Int32Array(1);
const decimal = new Float64Array(1);

export const itemsWriterOf: (layout: Layout) => ItemsWriter = perLayout(({ record }) => {
  const writers = record.subfields.map((item) => item && lazyWriter(item));
  const emitter = new Emitter().code('return (function items(b,p,out,o){');
  compound(emitter, record, (_item, index) =>
    emitter.code(`o=(w${index}??=writers[${index}]())(b,p,out,o);p=cursor[0];`),
  );
  const variables = record.subfields.map((_item, index) => `w${index}`);
  return emitter.code(`return o});var ${variables};`).compile<ItemsWriter>({ cursor, writers });
});

/** A short run pays only for the items that it meets. */
function lazyWriter(item: Item): () => ItemsWriter {
  return () => {
    const emitter = new Emitter().code(`return (function ${item.name}(b,p,out,o){`);
    keyed(emitter, item);
    return emitter.code('cursor[0]=p;return o})').compile<ItemsWriter>({ cursor, decimal });
  };
}

function keyed(emitter: Emitter, item: Item): void {
  value(emitter.text(`"${item.name}":`), item);
  emitter.text(',');
}

function value(emitter: Emitter, item: Item): void {
  if (item.kind === 'field') {
    field(emitter, item, 0);
    emitter.code(`p+=${item.bits / 8};`);
  } else if (item.kind === 'group') {
    fixed(emitter.text('{'), item.members, '}');
  } else if (item.kind === 'extended') {
    extended(emitter, item);
  } else if (item.kind === 'repetitive') {
    emitter.text('[').code('for(let n=b[p++];n>0;n--){');
    fixed(emitter.text('{'), item.entry, '},');
    emitter.code('}o--;').text(']');
  } else if (item.kind === 'compound') {
    compound(emitter, item, (subfield) => keyed(emitter, subfield));
  } else if (item.contents) {
    value(emitter.code('p++;'), item.contents);
  } else {
    emitter.text('"').write('writeHexBytes', 'b', 'p+1', 'p+b[p]').code('p+=b[p];').text('"');
  }
}

/** Every subfield ends in a comma, and the last is taken back. */
function compound(emitter: Emitter, node: Compound, subfield: (item: Item, index: number) => void): void {
  const [lastOctet] = presenceBit(node, node.subfields.length - 1);
  emitter.text('{').code('{const opened=o,i0=b[p++]');
  for (let octet = 1; octet <= lastOctet; octet++) emitter.code(`,i${octet}=i${octet - 1}&1?b[p++]:0`);
  emitter.code(node.hasFx ? ';while(b[p-1]&1)p++;' : ';');
  node.subfields.forEach((item, index) => {
    if (!item) return;
    const [octet, mask] = presenceBit(node, index);
    emitter.code(`if(i${octet}&${mask}){`);
    subfield(item, index);
    emitter.code('}');
  });
  emitter.code('if(o>opened)o--}').text('}');
}

function extended(emitter: Emitter, { extents }: Extended): void {
  extents.forEach((extent, index) => {
    fixed(emitter.text(index === 0 ? '{' : ','), extent, '');
    if (index < extents.length - 1 && endsInFx(extent)) emitter.code('if(b[p-1]&1){');
  });
  emitter.code('}'.repeat(extents.length - 1)).text('}');
}

function fixed(emitter: Emitter, list: readonly Member[], closing: string): void {
  members(emitter, list, 0);
  emitter.text(closing).code(`p+=${bytesOf(list)};`);
}

function members(emitter: Emitter, list: readonly Member[], firstBit: number): void {
  let bit = firstBit;
  let separator = '';
  for (const member of list) {
    if (member.kind !== 'spare') {
      emitter.text(`${separator}"${member.name}":`);
      separator = ',';
    }
    if (member.kind === 'field') field(emitter, member, bit);
    if (member.kind === 'group') {
      members(emitter.text('{'), member.members, bit);
      emitter.text('}');
    }
    bit += bitsOf([member]);
  }
}

function field(emitter: Emitter, { bits, content }: Field, bit: number): void {
  if (content.kind === 'quantity') quantity(emitter, content, bit, bits);
  else if (content.kind === 'switched') {
    quantity(emitter.code(`if(${bitsExpression(bit - 1, 1)}){`), content.options[1], bit, bits);
    quantity(emitter.code('}else{'), content.options[0], bit, bits);
    emitter.code('}');
  } else if (content.kind === 'hex')
    emitter
      .text('"')
      .write('writeHexBytes', 'b', `p+${bit / 8}`, `p+${(bit + bits) / 8}`)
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
    emitter.write('writeTenThousandths', `${steps}*${tenThousandths}|0`);
  } else if (numerator === 1 && denominator === 128 && !signed) emitter.write('write128ths', steps);
  else emitter.code(`decimal[0]=${steps}*${numerator / denominator};`).write('writeDecimal', 'decimal', 0);
}
