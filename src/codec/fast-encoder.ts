/** Items to bytes, compiled from the definitions. It gives up on anything unusual, which encoder.ts then writes or words. */

import { Code } from '../base/code.js';
import type { Compound, Extended, Field, Item, Member, Quantity } from './definitions/nodes.js';
import { type Layout, perLayout } from './editions.js';
import { isObject } from './encoder.js';
import { functionsOfItems, hexLiteral, plus } from './expressions.js';
import { bytesOf, presenceBit, withFirstBits } from './structure.js';
import { CALLSIGN_ALPHABET, fromHex, storableSteps } from './values.js';

/** Gives the index after what it wrote, or GAVE_UP. */
type Encode = (value: unknown, bytes: Uint8Array, at: number) => number;

const GAVE_UP = -1;
const GIVE_UP = `return ${GAVE_UP};`;
/** Enough for 255 entries in every list. */
const scratch = new Uint8Array(16 * 1024);

const CALLSIGN_CODES = Int8Array.from({ length: 128 }, (_, code) =>
  CALLSIGN_ALPHABET.lastIndexOf(String.fromCharCode(code)),
);

const HELPERS = {
  isObject,
  keyCount(value: object): number {
    let count = 0;
    for (const _ in value) count++;
    return count;
  },
  /** The number that these digits spell, or -1. */
  digits(text: unknown, length: number, radix: number): number {
    return typeof text === 'string' && text.length === length && (radix === 8 ? /^[0-7]+$/ : /^[0-9a-f]+$/i).test(text)
      ? Number.parseInt(text, radix)
      : -1;
  },
  putHex(text: unknown, bytes: Uint8Array, at: number, fewest: number, most: number): number {
    const octets =
      typeof text === 'string' && text.length >= 2 * fewest && text.length <= 2 * most ? fromHex(text) : undefined;
    if (!octets) return GAVE_UP;
    bytes.set(octets, at);
    return at + octets.length;
  },
  /** The 24 bits of four characters, or a negative number. */
  halfCallsign(text: unknown, first: number): number {
    if (typeof text !== 'string' || text.length > 8) return -1;
    let half = 0;
    for (let index = first; index < first + 4 && text; index++)
      half = (half << 6) | (CALLSIGN_CODES[index < text.length ? text.charCodeAt(index) : 32] ?? -1);
    return half;
  },
};

const encoderOf = perLayout(({ record }) => {
  const code = createCode();
  const itemEncoderOf = functionsOfItems(code, record, compileItem);
  new Compiler(code).compound(record, 'value', (name, index) =>
    code.line(`if ((at = ${itemEncoderOf(index)}(${name}, bytes, at)) < 0) ${GIVE_UP}`),
  );
  return code.line('return at;').compile<Encode>('encodeItems', 'value, bytes, at');
});

export function tryEncodeRecord(layout: Layout, items: unknown): Uint8Array | undefined {
  const end = encoderOf(layout)(items, scratch, 0);
  if (end === GAVE_UP || scratch[0] === 0) return undefined;
  const bytes = new Uint8Array(end);
  for (let index = 0; index < end; index++) bytes[index] = scratch[index];
  return bytes;
}

function createCode(): Code {
  const code = new Code();
  for (const [name, helper] of Object.entries(HELPERS)) code.constant(name, helper);
  return code;
}

function compileItem(item: Item): Encode {
  const code = createCode();
  new Compiler(code).item(item, 'value');
  return code.line('return at;').compile(`encode${item.name}`, 'value, bytes, at');
}

/** A variable that holds some bits, and where they go. */
interface Bits {
  variable: string;
  firstBit: number;
  bits: number;
}

function named(members: readonly Member[]): number {
  return members.filter(({ kind }) => kind !== 'spare').length;
}

class Compiler {
  private variables = 0;

  constructor(private readonly code: Code) {}

  item(item: Item, value: string): void {
    const { code } = this;
    if (item.kind === 'field') this.store(this.field(item, value, 0), item.bits / 8);
    else if (item.kind === 'group') this.entry(item.members, value);
    else if (item.kind === 'extended') this.extents(item.extents, value, this.keysOf(value), 0);
    else if (item.kind === 'compound')
      this.compound(item, value, (name, index) => this.item(item.subfields[index] as Item, name));
    else if (item.kind === 'repetitive') {
      code
        .line(`if (!Array.isArray(${value}) || ${value}.length > 255) ${GIVE_UP}`)
        .line(`bytes[at++] = ${value}.length;`);
      code.block(`for (const entry of ${value})`, () => this.entry(item.entry, 'entry'));
    } else {
      const start = this.declare('at++');
      if (item.contents) this.item(item.contents, value);
      else code.line(`if ((at = putHex(${value}, bytes, at, 0, 254)) < 0) ${GIVE_UP}`);
      code.line(`if (at - ${start} > 255) ${GIVE_UP}`).line(`bytes[${start}] = at - ${start};`);
    }
  }

  compound(node: Compound, value: string, subfield: (variable: string, index: number) => void): void {
    const { code } = this;
    const keys = this.keysOf(value);
    const subfields = node.subfields.flatMap((item, index) =>
      item ? { index, variable: this.declare(`${value}.${item.name}`) } : [],
    );
    code.line(
      `if (${keys} !== ${subfields.map(({ variable }) => `(${variable} === undefined ? 0 : 1)`).join(' + ')}) ${GIVE_UP}`,
    );
    const octets = Array.from({ length: presenceBit(node, node.subfields.length - 1)[0] + 1 }, (_, octet) => {
      const own = subfields.filter(({ index }) => presenceBit(node, index)[0] === octet);
      const terms = own.map(
        ({ index, variable }) => `(${variable} === undefined ? 0 : ${hexLiteral(presenceBit(node, index)[1])})`,
      );
      return this.declare(terms.join(' | ') || '0');
    });
    octets.forEach((octet, position) => {
      const later = octets.slice(position + 1).join(' | ') || '0';
      code.line(`${position > 0 ? `if (${octet} | ${later}) ` : ''}bytes[at++] = ${octet} | (${later} ? 1 : 0);`);
    });
    for (const { index, variable } of subfields)
      code.block(`if (${variable} !== undefined) /* ${node.subfields[index]?.name} */`, () =>
        subfield(variable, index),
      );
  }

  private declare(expression: string): string {
    const name = `v${this.variables++}`;
    this.code.line(`const ${name} = ${expression};`);
    return name;
  }

  private keysOf(value: string): string {
    this.code.line(`if (!isObject(${value})) ${GIVE_UP}`);
    return this.declare(`keyCount(${value})`);
  }

  /** If all its members are found, an object with just as many keys has no unknown one. */
  private requireKeys(value: string, members: readonly Member[]): void {
    this.code.line(`if (!isObject(${value}) || keyCount(${value}) !== ${named(members)}) ${GIVE_UP}`);
  }

  private entry(members: readonly Member[], value: string): void {
    this.requireKeys(value, members);
    this.store(this.members(members, value, 0), bytesOf(members));
  }

  private extents([extent, ...later]: Extended['extents'], value: string, keys: string, keysBefore: number): void {
    const { code } = this;
    const used = keysBefore + named(extent);
    this.store(this.members(extent, value, 0), bytesOf(extent));
    if (later.length === 0) code.line(`if (${keys} !== ${used}) ${GIVE_UP}`);
    else
      code.block(`if (${keys} !== ${used})`, () => {
        code.line('bytes[at - 1] |= 1;');
        this.extents(later, value, keys, used);
      });
  }

  private members(members: readonly Member[], value: string, firstBit: number): Bits[] {
    const all: Bits[] = [];
    for (const [member, bit] of withFirstBits(members, firstBit)) {
      if (member.kind === 'spare') continue;
      const own = this.declare(`${value}.${member.name}`);
      if (member.kind === 'group') this.requireKeys(own, member.members);
      all.push(
        ...(member.kind === 'group'
          ? this.members(member.members, own, bit)
          : this.field(member, own, bit, all.at(-1))),
      );
    }
    return all;
  }

  /** `previous` selects the scale of a switched field. */
  private field({ bits, content }: Field, value: string, firstBit: number, previous?: Bits): Bits[] {
    const { code } = this;
    const checked = (expression: string, bit: number, size: number, signed = false): Bits => {
      const variable = this.declare(expression);
      const [min, max] = storableSteps(size, signed);
      code.line(`if (!(${variable} >= ${min} && ${variable} <= ${max})) ${GIVE_UP}`);
      return { variable, firstBit: bit, bits: size };
    };
    const steps = ({ lsb }: Quantity): string =>
      `Math.sign(${value}) * Math.round(Math.abs(${value}) * ${lsb[1]} / ${lsb[0]})`;
    if (content.kind === 'callsign')
      return [0, 4].map((first) => checked(`halfCallsign(${value}, ${first})`, firstBit + 6 * first, 24));
    if (content.kind === 'octal') return [checked(`digits(${value}, ${bits / 3}, 8)`, firstBit, bits)];
    if (content.kind === 'hex') {
      if (bits <= 32) return [checked(`digits(${value}, ${bits / 4}, 16)`, firstBit, bits)];
      code.line(`if (putHex(${value}, bytes, ${plus('at', firstBit / 8)}, ${bits / 8}, ${bits / 8}) < 0) ${GIVE_UP}`);
      return [{ variable: '', firstBit, bits }];
    }
    if (content.kind !== 'quantity' && content.kind !== 'switched')
      return [checked(`Number.isInteger(${value}) ? ${value} : -1`, firstBit, bits)];
    code.line(`if (typeof ${value} !== 'number') ${GIVE_UP}`);
    if (content.kind === 'quantity') return [checked(steps(content), firstBit, bits, content.signed)];
    const [off, on] = content.options;
    return [checked(`${previous?.variable} & 1 ? ${steps(on)} : ${steps(off)}`, firstBit, bits, on.signed)];
  }

  /** Bits with no variable have been written already. */
  private store(all: readonly Bits[], size: number): void {
    for (let byte = 0; byte < size; byte++) {
      const inByte = all.filter(({ firstBit, bits }) => firstBit < 8 * byte + 8 && firstBit + bits > 8 * byte);
      if (inByte.some(({ variable }) => !variable)) continue;
      const terms = inByte.map(({ variable, firstBit, bits }) => {
        const shift = 8 * byte + 8 - firstBit - bits;
        return `(${variable} & ${hexLiteral(2 ** bits - 1)}) ${shift < 0 ? '>>>' : '<<'} ${Math.abs(shift)}`;
      });
      this.code.line(`bytes[${plus('at', byte)}] = ${terms.join(' | ') || 0};`);
    }
    this.code.line(`at += ${size};`);
  }
}
