/** Pieces of the functions that are generated from the definitions. */

import type { Code } from '../base/code.js';
import type { Compound, Field, Item, Quantity } from './definitions/nodes.js';
import { presenceBit } from './structure.js';

/** `index` moved by a fixed number of bytes. */
export function plus(index: string, bytes: number): string {
  return bytes === 0 ? index : `${index} + ${bytes}`;
}

/** An expression for up to 32 bits, which start `firstBit` bits after the top bit of `bytes[at]`. */
export function bitsExpression(firstBit: number, bits: number, signed = false): string {
  const first = firstBit >> 3;
  const count = ((firstBit + bits + 7) >> 3) - first;
  const terms = Array.from({ length: count }, (_, byte) => {
    const octet = `bytes[${plus('at', first + byte)}]`;
    return byte === count - 1 ? octet : `${octet} << ${8 * (count - 1 - byte)}`;
  });
  const word = count === 1 ? terms[0] : `(${terms.join(' | ')})`;
  const above = firstBit & 7;
  const below = 8 * count - above - bits;
  if (signed || bits === 32) return `(${word} << ${32 - bits - below} ${signed ? '>>' : '>>>'} ${32 - bits})`;
  if (above === 0 && below === 0) return word;
  return `(${word}${below > 0 ? ` >>> ${below}` : ''} & ${hexLiteral(2 ** bits - 1)})`;
}

/** `steps` in the quantity's unit. Only a power of two can be folded into one exact factor. */
function scaledExpression(steps: string, { lsb: [numerator, denominator] }: Quantity): string {
  const isExact = Number.isInteger(Math.log2(denominator));
  return isExact ? `${steps} * ${numerator / denominator}` : `${steps} * ${numerator} / ${denominator}`;
}

export function hexLiteral(mask: number): string {
  return `0x${mask.toString(16)}`;
}

/** The field's value in its unit, or for a text of up to 48 bits its raw bits. */
export function valueExpression({ bits, content }: Field, bit: number): string {
  const scaled = (quantity: Quantity): string => scaledExpression(bitsExpression(bit, bits, quantity.signed), quantity);
  if (content.kind === 'quantity') return scaled(content);
  if (content.kind === 'switched')
    return `(${bitsExpression(bit - 1, 1)} ? ${scaled(content.options[1])} : ${scaled(content.options[0])})`;
  return bits > 32
    ? `${bitsExpression(bit, bits - 24)} * 0x1000000 + ${bitsExpression(bit + bits - 24, 24)}`
    : bitsExpression(bit, bits);
}

/** Declares `present0` and so on, for the indicator at `bytes[at]`. */
export function readPresenceBits(code: Code, lastOctet: number): void {
  code.line('const present0 = bytes[at++];');
  for (let octet = 1; octet <= lastOctet; octet++)
    code.line(`const present${octet} = present${octet - 1} & 1 ? bytes[at++] : 0;`);
}

/** Reads the presence bits at `bytes[at]`, of a record that has been scanned, and branches on each. */
export function eachSubfield(code: Code, node: Compound, body: (item: Item, index: number) => void): void {
  const [lastOctet] = presenceBit(node, node.subfields.length - 1);
  readPresenceBits(code, lastOctet);
  if (node.hasFx) code.line('while (bytes[at - 1] & 1) at++;');
  node.subfields.forEach((item, index) => {
    const [octet, mask] = presenceBit(node, index);
    if (item) code.block(`if (present${octet} & ${hexLiteral(mask)}) /* ${item.name} */`, () => body(item, index));
  });
}

/** Gives an expression for the function of the item at an index. A short run compiles only the items that it meets. */
export function functionsOfItems(
  code: Code,
  { subfields }: Compound,
  compile: (item: Item) => unknown,
): (index: number) => string {
  const functions = code.constant('functions', new Array(subfields.length).fill(undefined));
  const compileAt = code.constant('compileAt', (index: number) => compile(subfields[index] as Item));
  return (index) => `(${functions}[${index}] ??= ${compileAt}(${index}))`;
}
