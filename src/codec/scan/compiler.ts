/** Compiles definitions into functions that check bytes, and note where each item starts. */

import { Code } from '../../base/code.js';
import type { Compound, Explicit, Extended, Field, Item, Member } from '../definitions/nodes.js';
import type { Layout } from '../editions.js';
import { bitsExpression, hexLiteral, plus } from '../expressions.js';
import { bytesOf, endsInFx, joinPath, presenceBit, presenceMasks, withFirstBits } from '../structure.js';
import { CALLSIGN_ALPHABET, ILLEGAL_CHARACTER, legalSteps, storableSteps } from '../values.js';
import {
  BROKEN,
  EMPTY_CALLSIGN,
  EMPTY_EXTENT,
  EMPTY_INDICATOR,
  FLAG_BITS,
  ILLEGAL_CODE,
  INVALID,
  OPAQUE,
  SPARE_BITS,
} from './flags.js';
import { type ItemStarts, MOST_ITEMS } from './item-starts.js';

/** Answers with a length and flags. */
export type Scanner = (bytes: Uint8Array, start: number, limit: number, itemStarts: ItemStarts) => number;

export const GAVE_UP = -1;

const FLAGS = { EMPTY_EXTENT, EMPTY_INDICATOR, INVALID };
type Flag = keyof typeof FLAGS;

const LEGAL_CHARACTERS = Uint8Array.from(CALLSIGN_ALPHABET, (character) => (character === ILLEGAL_CHARACTER ? 0 : 1));

function compile(name: string, body: (code: Code) => void): Scanner {
  const code = new Code().line('let at = start, flags = 0, earlierFlags = 0, raw = 0;');
  body(code);
  return code
    .line(`return (at - start) << ${FLAG_BITS} | flags | earlierFlags;`)
    .compile(name, 'bytes, start, limit, itemStarts');
}

export function compileItem(item: Item): Scanner {
  return compile(`scan${item.name}`, (code) =>
    new Compiler(code, { limit: 'limit', fail: `return ${BROKEN}; // broken`, givesUp: false }).item(item, item.name),
  );
}

/** One function for whole records that have only the `usual` items. For any other it answers GAVE_UP. */
export function compileUsualRecord({ record, mandatory }: Layout, usual: Compound['subfields']): Scanner {
  return compile('scanUsualRecord', (code) => {
    const compiler = new Compiler(code, { limit: 'limit', fail: `return ${GAVE_UP};`, givesUp: true });
    code.line('let flagged0 = 0, flagged1 = 0;');
    compiler.compound({ ...record, subfields: usual }, '', mandatory);
    code.line(`itemStarts[${MOST_ITEMS}] = flagged0;`).line(`itemStarts[${MOST_ITEMS + 1}] = flagged1;`);
  });
}

interface Bounds {
  /** The variable that holds the end of the bytes. */
  limit: string;
  /** The statement for bytes that cannot be read on. */
  fail: string;
  /** `fail` serves for every other problem of structure too. */
  givesUp: boolean;
}

class Compiler {
  constructor(
    private readonly code: Code,
    private readonly bounds: Bounds,
  ) {}

  compound(compound: Compound, path: string, mandatory: readonly string[] = []): void {
    const { code } = this;
    const { fail } = this.bounds;
    const [lastOctet] = presenceBit(compound, compound.subfields.length - 1);
    const prefix = path.replace(/\W/g, '_') || 'fspec';
    const octets = Array.from({ length: lastOctet + 1 }, (_, octet) => `${prefix}_${octet}`);
    code.line(`let ${octets.map((octet) => `${octet} = 0`).join(', ')};`);
    this.indicator(compound, octets);
    code.line(`if (raw === 0) ${this.flag('EMPTY_INDICATOR')}`);
    const unused = presenceMasks(compound, (item) => !item);
    code.line(`if (${octets.map((octet, index) => `${octet} & ${hexLiteral(unused[index])}`).join(' | ')}) ${fail}`);

    compound.subfields.forEach((item, index) => {
      if (!item) return;
      const [octet, mask] = presenceBit(compound, index);
      const itemPath = joinPath(path, item.name);
      const isMandatory = mandatory.includes(item.name);
      if (!path) code.line(`itemStarts[${index}] = at;`);
      if (item.kind === 'field' && !isMandatory && !needsLook(item)) {
        // It is stepped over without a branch. The next test of the bounds covers it.
        code.line(`at += (${octets[octet]} >> ${Math.log2(mask)} & 1) * ${item.bits / 8}; // ${itemPath}`);
        return;
      }
      code.block(`if (${octets[octet]} & ${hexLiteral(mask)}) /* ${itemPath} */`, () => {
        if (!path) code.line('earlierFlags |= flags;').line('flags = 0;');
        this.item(item, itemPath);
        if (!path) code.line(`flagged${index >> 5} |= (0 - flags >>> 31) << ${index & 31};`);
      });
      if (isMandatory) code.line(`else ${fail}`);
    });
    this.need(0);
  }

  item(item: Item, path: string): void {
    const { code } = this;
    if (item.kind === 'field') {
      this.need(item.bits / 8);
      this.field(item, path, 0);
      code.line(`at += ${item.bits / 8};`);
    } else if (item.kind === 'group') this.fixed(item.members, path);
    else if (item.kind === 'extended') this.extents(item, path, 0);
    else if (item.kind === 'compound') this.compound(item, path);
    else if (item.kind === 'explicit') this.explicit(item, path);
    else {
      this.need(1);
      code.line(`if (bytes[at] === 0) ${this.problem('INVALID')}`);
      code.block('for (let entries = bytes[at++]; entries > 0; entries--)', () => this.fixed(item.entry, `${path}[]`));
    }
  }

  /** Leaves the last octet in `raw`. Octets past those that are defined may announce nothing. */
  private indicator(compound: Compound, [octet, ...later]: string[]): void {
    const { code, bounds } = this;
    this.need(1);
    code.line(`raw = ${octet} = bytes[at++];`);
    if (!compound.hasFx) return;
    if (later.length > 0) code.block('if (raw & 1)', () => this.indicator(compound, later));
    else if (bounds.givesUp) code.line(`if (raw & 1) ${bounds.fail}`);
    else {
      code.block('while (raw & 1)', () => {
        this.need(1);
        code.line('raw = bytes[at++];').line(`if (raw > 1) ${bounds.fail}`);
      });
    }
  }

  /** Its length octet bounds the contents, so a problem in there does not break the record. */
  private explicit({ contents }: Explicit, path: string): void {
    const { code } = this;
    const { fail, givesUp } = this.bounds;
    this.need(1);
    code.line('const end = at + bytes[at];').line(`if (end === at || end > limit) ${fail}`);
    code.line(`if (++at === end) ${this.problem('INVALID')}`);
    if (contents) {
      const inner = new Compiler(code, {
        limit: 'end',
        fail: givesUp ? fail : '{ at = -1; break contents; }',
        givesUp,
      });
      if (!givesUp) code.line('const flagsBefore = flags;');
      code.block('contents:', () => inner.compound(contents, path));
      code.line(`if (at !== end) ${givesUp ? fail : `flags = flagsBefore | ${INVALID | OPAQUE}; // INVALID, OPAQUE`}`);
    }
    code.line('at = end;');
  }

  private extents(item: Extended, path: string, index: number): void {
    const { code } = this;
    const extent = item.extents[index];
    if (!extent) {
      code.line(this.problem('INVALID'));
      code.block('do', () => this.need(1)).line('while (bytes[at++] & 1);');
      return;
    }
    this.fixed(extent, path);
    if (index > 0) code.line(`if (bytes[at - 1] === 0) ${this.flag('EMPTY_EXTENT')}`);
    if (endsInFx(extent)) code.block('if (bytes[at - 1] & 1)', () => this.extents(item, path, index + 1));
  }

  private fixed(members: readonly Member[], path: string): void {
    this.need(bytesOf(members));
    this.members(members, path, 0);
    this.code.line(`at += ${bytesOf(members)};`);
  }

  private members(members: readonly Member[], path: string, firstBit: number): void {
    for (const [member, bit] of withFirstBits(members, firstBit)) {
      // Without a branch, since in some feeds spare bits are set at random.
      if (member.kind === 'spare')
        this.code.line(`flags |= (0 - ${bitsExpression(bit, member.bits)}) >> 31 & ${SPARE_BITS}; // spare bits`);
      else if (member.kind === 'group') this.members(member.members, `${path}.${member.name}`, bit);
      else this.field(member, `${path}.${member.name}`, bit);
    }
  }

  private field(field: Field, path: string, bit: number): void {
    const { bits, content } = field;
    if (content.kind === 'callsign') this.callsign(bit);
    else if (needsLook(field)) {
      const isQuantity = content.kind === 'quantity';
      this.code.line(`raw = ${bitsExpression(bit, bits, isQuantity && content.signed)}; // ${path}`);
      // As an expression, since V8 compiles a function again when it first meets a statement.
      this.code.line(`flags |= ${illegalValueTest(field)} ? ${isQuantity ? INVALID : ILLEGAL_CODE} : 0;`);
    }
  }

  private callsign(bit: number): void {
    const legal = this.code.constant('isLegal', LEGAL_CHARACTERS);
    const characters = ['high', 'low'].flatMap((half) =>
      [18, 12, 6, 0].map((shift) => `${legal}[${half} >> ${shift} & 63]`),
    );
    this.code
      .line(`const high = ${bitsExpression(bit, 24)}, low = ${bitsExpression(bit + 24, 24)};`)
      .line(`flags |= (high | low) === 0 ? ${EMPTY_CALLSIGN} : ${characters.join(' & ')} ? 0 : ${ILLEGAL_CODE};`);
  }

  private flag(name: Flag): string {
    return `flags |= ${FLAGS[name]}; // ${name}`;
  }

  private problem(name: Flag): string {
    return this.bounds.givesUp ? this.bounds.fail : this.flag(name);
  }

  private need(bytes: number): void {
    this.code.line(`if (${plus('at', bytes)} > ${this.bounds.limit}) ${this.bounds.fail}`);
  }
}

function needsLook(field: Field): boolean {
  return field.content.kind === 'callsign' || illegalValueTest(field) !== undefined;
}

/** A condition on `raw`, if the field's bits can hold a value that is not legal. */
function illegalValueTest({ bits, content }: Field): string | undefined {
  if (content.kind === 'code') {
    const codes = Object.keys(content.meanings).map(Number);
    const mask = codes.reduce((all, code) => all | (1 << code), 0);
    return codes.length < 2 ** bits ? `raw > 31 || !(${hexLiteral(mask >>> 0)} >> raw & 1)` : undefined;
  }
  if (content.kind === 'integer' && content.highest !== undefined) return `raw > ${content.highest}`;
  if (content.kind !== 'quantity') return undefined;
  const [min, max] = legalSteps(bits, content);
  const [lowest, highest] = storableSteps(bits, content.signed);
  if (min === lowest && max === highest) return undefined;
  const isOutside = `raw < ${min} || raw > ${max}`;
  return content.escape === undefined ? isOutside : `(${isOutside}) && raw !== ${content.escape}`;
}
