/** The careful path: walks the definitions, knows each field's bits, and says what is wrong. */

import { plural } from '../base/wording.js';
import type { Compound, Explicit, Extended, Field, Item, Member, Repetitive, Spare } from './definitions/nodes.js';
import type { RecordLayout } from './editions.js';
import { Path } from './paths.js';
import { LazyProblem, type Problem, type ProblemCode } from './problems.js';
import { announcedNames, announces, bytesOf, displayPath, endsInFx, skipFspec } from './structure.js';
import {
  applySign,
  callsignText,
  describeRange,
  fieldValue,
  ILLEGAL_CHARACTER,
  isLegal,
  isReserved,
  legalCodes,
  quantityAt,
  readBits,
  toHex,
  withUnit,
} from './values.js';

export type Value = number | string | Value[] | Values;
export interface Values {
  [name: string]: Value;
}

/** A run of bits and what it is. The parts of a record cover every bit that was read, in order. */
export interface Part {
  kind: 'field' | 'spare' | 'fx' | 'indicator' | 'count' | 'length' | 'bytes';
  path: string;
  firstBit: number;
  bits: number;
  value: number | string;
  field?: Field;
}

export interface Reading {
  items: Values;
  /** Notices too. */
  problems: Problem[];
  /** False if the record broke off; `end` is then where reading stopped. */
  complete: boolean;
  end: number;
  parts: Part[];
}

export function readRecord(
  layout: RecordLayout,
  bytes: Uint8Array,
  start: number,
  limit: number,
  withParts = false,
): Reading {
  return new Reader(layout, bytes, start, limit, withParts).read();
}

/** The same for the one item that starts at `start`, of a record that is known to be whole. */
export function readItem(layout: RecordLayout, item: Item, bytes: Uint8Array, start: number, limit: number): Reading {
  return new Reader(layout, bytes, start, limit, false).readItem(item);
}

export function missingItems(
  { mandatory, record, edition, category }: RecordLayout,
  bytes: Uint8Array,
  start: number,
  limit: number,
): Problem[] {
  const isMissing = (name: string): boolean =>
    !announces(
      bytes,
      start,
      limit,
      record.subfields.findIndex((item) => item?.name === name),
    );
  const end = skipFspec(bytes, start, limit);
  return mandatory.filter(isMissing).map(
    (name) =>
      new LazyProblem('missing-item', name, () => ({
        start,
        end,
        message: `${displayPath(name, category)} is missing; edition ${edition} requires it in every record`,
      })),
  );
}

class Reader {
  private readonly problems: Problem[] = [];
  private readonly parts: Part[] = [];
  private stopped = false;
  private bit = 0;

  constructor(
    private readonly layout: RecordLayout,
    private readonly bytes: Uint8Array,
    private index: number,
    private limit: number,
    private readonly withParts: boolean,
  ) {}

  read(): Reading {
    const start = this.index;
    const items = this.compound(this.layout.record, Path.RECORD);
    if (!this.stopped) this.problems.push(...missingItems(this.layout, this.bytes, start, this.limit));
    return { items, problems: this.problems, complete: !this.stopped, end: this.index, parts: this.parts };
  }

  readItem(item: Item): Reading {
    const items = { [item.name]: this.item(item, Path.RECORD.child(item.name)) ?? '' };
    return { items, problems: this.problems, complete: !this.stopped, end: this.index, parts: this.parts };
  }

  private item(item: Item, path: Path): Value | undefined {
    switch (item.kind) {
      case 'field':
        return this.take(item.bits / 8, path) ? this.field(item, path) : undefined;
      case 'group':
        return this.take(bytesOf(item.members), path) ? this.members(item.members, path, {}) : undefined;
      case 'extended':
        return this.extended(item, path);
      case 'repetitive':
        return this.repetitive(item, path);
      case 'compound':
        return this.compound(item, path);
      case 'explicit':
        return this.explicit(item, path);
    }
  }

  private compound(compound: Compound, path: Path): Values {
    const values: Values = {};
    const start = this.index;
    for (const position of this.indicator(compound, path)) {
      const item = compound.subfields[position];
      if (!item) {
        this.unknownSubfield(path, position, start + Math.floor(position / 7));
        break;
      }
      const value = this.item(item, path.child(item.name));
      if (this.stopped || value === undefined) break;
      values[item.name] = value;
    }
    return values;
  }

  private unknownSubfield(path: Path, position: number, index: number): void {
    const what = path.text ? `${this.named(path.text)} announces subfield` : 'the FSPEC announces FRN';
    const message = `${what} ${position + 1}, which edition ${this.layout.edition} does not use, so its length is unknown`;
    this.stop(path.text ? 'unknown-subfield' : 'fspec-unused-frn', index, index + 1, path, message);
  }

  /** Reads the presence bits, and gives the positions of those that are set. */
  private indicator(compound: Compound, path: Path): number[] {
    const start = this.index;
    const perOctet = compound.hasFx ? 7 : 8;
    const positions: number[] = [];
    let octet: number;
    do {
      const first = (this.index - start) * perOctet;
      if (!path.text && (this.index >= this.limit || first >= compound.subfields.length)) {
        const bound = this.index >= this.limit ? 'the data ends there' : `edition ${this.layout.edition} has no more`;
        this.stop(
          'fspec-endless',
          start,
          this.index,
          path,
          `the FSPEC goes on after ${plural(this.index - start, 'octet')}, but ${bound}`,
        );
        return [];
      }
      if (!this.take(1, path)) return [];
      octet = this.bytes[this.index - 1];
      for (let bit = 0; bit < perOctet; bit++) if (octet & (0x80 >> bit)) positions.push(first + bit);
      if (this.withParts) this.part('indicator', path, 8, announcedNames(compound, this.index - 1 - start, octet));
    } while (compound.hasFx && octet & 1);

    if (!path.text && positions.length === 0) {
      this.stop(
        'fspec-empty',
        start,
        this.index,
        path,
        'the FSPEC announces no item; a record has at least its mandatory ones',
      );
    } else if (octet === 0) {
      const message = `${path.text ? `the indicator of ${this.named(path.text)}` : 'the FSPEC'} ends in an octet that announces nothing`;
      this.report('empty-indicator', this.index - 1, this.index, path, message);
    }
    return positions;
  }

  private extended(item: Extended, path: Path): Values | undefined {
    const values: Values = {};
    for (const extent of item.extents) {
      if (!this.take(bytesOf(extent), path)) return undefined;
      this.members(extent, path, values);
      const last = this.bytes[this.index - 1];
      const hasFx = endsInFx(extent);
      if (hasFx) this.part('fx', path, 1, last & 1);
      if (last === 0 && extent !== item.extents[0]) {
        this.report(
          'empty-extent',
          this.index - 1,
          this.index,
          path,
          `${this.named(path.text)} ends in an extent with no bit set`,
        );
      }
      if (!hasFx || !(last & 1)) return values;
    }
    const start = this.index;
    let end = start;
    while (end < this.limit && this.bytes[end] & 1) end++;
    if (!this.take(end + 1 - start, path)) return undefined;
    values.extra = this.opaque(path.child('extra'), start);
    const definer = path.text.startsWith('RE') ? `REF ${this.layout.ref}` : `edition ${this.layout.edition}`;
    const message = `${this.named(path.text)} goes on for ${plural(this.index - start, 'octet')} after the ${plural(item.extents.length, 'extent')} that ${definer} defines`;
    this.report('unknown-extent', start, this.index, path, message);
    return values;
  }

  private repetitive(item: Repetitive, path: Path): Value[] | undefined {
    if (!this.take(1, path)) return undefined;
    const count = this.bytes[this.index - 1];
    this.part('count', path, 8, count);
    if (count === 0) {
      this.report(
        'repetition-zero',
        this.index - 1,
        this.index,
        path,
        `${this.named(path.text)} has 0 entries; expected at least 1`,
      );
    }
    if (!this.take(count * bytesOf(item.entry), path)) return undefined;
    return Array.from({ length: count }, (_, entry) =>
      item.isBare
        ? this.field(item.entry[0] as Field, path.child(entry))
        : this.members(item.entry, path.child(entry), {}),
    );
  }

  private explicit(item: Explicit, path: Path): Value | undefined {
    if (!this.take(1, path)) return undefined;
    const start = this.index;
    const length = this.bytes[start - 1];
    this.part('length', path, 8, length);
    if (length < 2) {
      const message = `${this.named(path.text)} has length ${length}; expected 2 or more, as the length octet counts itself`;
      this.report('explicit-length', start - 1, start, path, message);
      this.stopped = length === 0;
      return '';
    }
    if (!this.take(length - 1, path)) return undefined;
    return (item.contents && this.contents(item.contents, path, start)) ?? this.opaque(path, start);
  }

  /** Reads the inside of RE. Its length octet bounds it, so a problem in here does not stop the record. */
  private contents(contents: Compound, path: Path, start: number): Values | undefined {
    const { index: end, limit } = this;
    const lists = [this.problems, this.parts];
    const lengths = lists.map((list) => list.length);
    this.index = start;
    this.limit = end;
    const values = this.compound(contents, path);
    const { stopped, index: reached } = this;
    this.index = end;
    this.limit = limit;
    this.stopped = false;
    if (!stopped && reached === end) return values;

    const found = stopped ? this.problems.at(-1)?.message : `its subfields end after ${reached - start + 1}`;
    lists.forEach((list, position) => {
      list.length = lengths[position];
    });
    this.report(
      'ref-mismatch',
      start - 1,
      end,
      path,
      `${this.named(path.text)} has length ${end - start + 1}, but under REF ${this.layout.ref} ${found}`,
    );
    return undefined;
  }

  private opaque(path: Path, start: number): string {
    const hex = toHex(this.bytes, start, this.index);
    this.bit = start * 8;
    this.part('bytes', path, (this.index - start) * 8, hex);
    return hex;
  }

  private members(members: readonly Member[], path: Path, values: Values): Values {
    for (const member of members) {
      if (member.kind === 'spare') this.spare(member, path);
      else if (member.kind === 'group') values[member.name] = this.members(member.members, path.child(member.name), {});
      else values[member.name] = this.field(member, path.child(member.name));
    }
    return values;
  }

  private spare({ bits }: Spare, path: Path): void {
    const raw = readBits(this.bytes, this.bit, bits);
    if (raw !== 0)
      this.reportBits(
        'spare-bits',
        bits,
        path,
        () => `has spare bits ${raw.toString(2).padStart(bits, '0')}; expected zeros`,
      );
    this.part('spare', path, bits, raw);
  }

  private field(field: Field, path: Path): number | string {
    const value = fieldValue(field, this.bytes, this.bit);
    this.checkField(field, value, path);
    this.part('field', path, field.bits, value, field);
    return value;
  }

  private checkField(field: Field, value: number | string, path: Path): void {
    const { bits, content } = field;
    const raw = readBits(this.bytes, this.bit, bits);
    const quantity = quantityAt(field, this.bytes, this.bit);
    if (quantity && !isLegal(quantity.signed ? applySign(raw, bits) : raw, quantity))
      this.reportBits(
        'out-of-range',
        bits,
        path,
        () => `is ${withUnit(value, quantity.unit)}; expected ${describeRange(bits, quantity)}`,
      );
    else if (content.kind === 'callsign') this.checkCallsign(raw, bits, path);
    else if (isReserved(content, raw))
      this.reportBits('reserved-code', bits, path, () => `is ${raw}, a reserved code; expected ${legalCodes(content)}`);
  }

  private checkCallsign(raw: number, bits: number, path: Path): void {
    const callsign = callsignText(raw);
    const position = callsign.indexOf(ILLEGAL_CHARACTER);
    if (raw === 0) this.reportBits('empty-callsign', bits, path, () => 'has no bit set');
    if (position >= 0) {
      const found = readBits(this.bytes, this.bit + 6 * position, 6);
      this.reportBits(
        'illegal-character',
        bits,
        path,
        () => `"${callsign}" has code ${found} as character ${position + 1}; expected A to Z, 0 to 9 or space`,
      );
    }
  }

  private named(path: string): string {
    return displayPath(path, this.layout.category);
  }

  /** Claims the next `count` bytes and points the bit cursor at them. */
  private take(count: number, path: Path): boolean {
    const left = this.limit - this.index;
    if (count > left) {
      const message = `${this.named(path.text)} needs ${plural(count, 'octet')} here, but ${left} ${left === 1 ? 'is' : 'are'} left`;
      this.stop('item-overrun', this.index, this.limit, path, message);
      return false;
    }
    this.bit = this.index * 8;
    this.index += count;
    return true;
  }

  private part(kind: Part['kind'], path: Path, bits: number, value: number | string, field?: Field): void {
    if (this.withParts) this.parts.push({ kind, path: path.text, firstBit: this.bit, bits, value, field });
    this.bit += bits;
  }

  private reportBits(code: ProblemCode, bits: number, { text }: Path, finding: () => string): void {
    const [start, end] = [Math.floor(this.bit / 8), Math.ceil((this.bit + bits) / 8)];
    this.problems.push(
      new LazyProblem(code, text, () => ({ start, end, message: `${this.named(text)} ${finding()}` })),
    );
  }

  private report(code: ProblemCode, start: number, end: number, path: Path, message: string): void {
    this.problems.push({ code, start, end, path: path.text || undefined, message });
  }

  private stop(code: ProblemCode, start: number, end: number, path: Path, message: string): void {
    this.report(code, start, end, path, message);
    this.stopped = true;
  }
}
