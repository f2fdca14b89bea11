/**
 * Compiles readers for just the fields that a consumer names. They trust the scanner, and go straight to the items.
 *
 * A path like `I090.NACP` gives the field's value in its unit, or for a text its raw bits. `@I250` gives the index at
 * which an item or a subfield starts. What the record does not have is NaN, and so is all inside a repetitive item.
 */

import { Code } from '../base/code.js';
import { remembered } from '../base/remembered.js';
import type { Compound, Extended, Field, Item, Member } from './definitions/nodes.js';
import type { Layout, RecordLayout } from './editions.js';
import { eachSubfield, hexLiteral, readPresenceBits, valueExpression } from './expressions.js';
import { FieldCache, MOST_FIELDS, nextReaderNumber } from './scan/field-cache.js';
import { type ItemStarts, type Scanned, UNREAD } from './scan/item-starts.js';
import { bytesOf, childrenOf, endsInFx, presenceBit, withFirstBits } from './structure.js';

type AnyScanned = Scanned<RecordLayout>;
type Read = (bytes: Uint8Array, start: number, itemStarts: ItemStarts, values: Float64Array) => void;

/** Reads the values at some paths with one pass over a record. */
class Pass {
  private readonly readerOf = remembered((layout: RecordLayout) => compile(layout, this.paths));
  private layout: RecordLayout | undefined;
  private reader!: Read;

  constructor(readonly paths: readonly string[]) {}

  read({ layout, bytes, start, itemStarts }: AnyScanned, values: Float64Array): void {
    if (layout !== this.layout) this.reader = this.readerOf(layout);
    this.layout = layout;
    this.reader(bytes, start, itemStarts, values);
  }
}

/** All field readers share one pass, which costs little more than any one of them would. */
let shared = new Pass([]);

/** Gives the record's cache, with the record's fields in it. */
export function readIntoCache(record: AnyScanned): FieldCache {
  const cache = record.fieldCache;
  return cache?.record === record ? cache : fillCache(record);
}

/** It is apart, so that the usual case above is small enough for V8 to put in line. */
function fillCache(record: AnyScanned): FieldCache {
  record.fieldCache ??= new FieldCache();
  record.fieldCache.record = record;
  shared.read(record, record.fieldCache.values);
  return record.fieldCache;
}

/** Adds the paths to the shared pass, and gives a class whose getters read their values from a cache. */
function addToPass<Name extends string>(
  paths: Readonly<Record<Name, string>>,
): new (
  values: Float64Array,
) => Record<Name, number> {
  shared = new Pass([...new Set([...shared.paths, ...Object.values<string>(paths)])]);
  if (shared.paths.length > MOST_FIELDS) throw new Error('the field readers ask for more than MOST_FIELDS');
  const getters = Object.entries<string>(paths).map(
    ([name, path]) => `get ${name}() { return this.values[${shared.paths.indexOf(path)}]; }`,
  );
  return new Code()
    .line(`return class { constructor(values) { this.values = values; } ${getters.join(' ')} };`)
    .compile<() => ReturnType<typeof addToPass<Name>>>('createFields', '')();
}

/** The answer is part of the record's `fieldCache`, so it holds until another record with that cache is read. */
export function fieldReader<Name extends string>(
  paths: Readonly<Record<Name, string>>,
): (record: AnyScanned) => Readonly<Record<Name, number>> {
  const number = nextReaderNumber();
  let Fields: ReturnType<typeof addToPass<Name>> | undefined;
  const firstAnswer = (record: AnyScanned, cache: FieldCache): object => {
    // A reader joins the pass when it is first used, so that no command pays for the fields of another.
    Fields ??= addToPass(paths);
    shared.read(record, cache.values);
    cache.answers[number] = new Fields(cache.values);
    return cache.answers[number];
  };
  return (record) => {
    const cache = readIntoCache(record);
    return (cache.answers[number] ?? firstAnswer(record, cache)) as Record<Name, number>;
  };
}

/** For paths that are chosen as we run. The values come in their order, in an array that the next call fills anew. */
export function columnReader(paths: readonly string[]): (record: AnyScanned) => Float64Array {
  const pass = new Pass([...paths]);
  const values = new Float64Array(paths.length);
  return (record) => {
    pass.read(record, values);
    return values;
  };
}

function compile({ record }: RecordLayout, paths: readonly string[]): Read {
  const code = new Code();
  const compiler = new Compiler(code, paths);
  for (const index of paths.keys()) code.line(`values[${index}] = NaN;`);
  code.line('let at = start;');
  const last = record.subfields.findLastIndex((item) => item && compiler.wantsBelow(item.name));
  readPresenceBits(code, Math.floor(last / 7));
  record.subfields.forEach((item, index) => {
    if (!item || !compiler.wantsBelow(item.name)) return;
    const [octet, mask] = presenceBit(record, index);
    code.block(`if (present${octet} & ${hexLiteral(mask)} && (at = itemStarts[${index}]) !== ${UNREAD})`, () => {
      if (item.kind !== 'explicit') compiler.item(item, item.name);
      else {
        compiler.store(`@${item.name}`, 'at < 0 ? ~at : at');
        const { contents } = item;
        if (contents) code.block('if (at++ > 0)', () => compiler.compound(contents, item.name));
      }
    });
  });
  return code.compile('readFields', 'bytes, start, itemStarts, values');
}

/** `at` is the start of the node at hand, and is left after it only where a later subfield is wanted. */
class Compiler {
  /** Each path, and those of all that it lies in. */
  private readonly leadingPaths: Set<string>;

  constructor(
    private readonly code: Code,
    private readonly paths: readonly string[],
  ) {
    const steps = paths.map((path) => path.replace('@', '').split('.'));
    this.leadingPaths = new Set(steps.flatMap((names) => names.map((_, index) => names.slice(0, index + 1).join('.'))));
  }

  wantsBelow(path: string): boolean {
    return this.leadingPaths.has(path);
  }

  store(path: string, value: string): void {
    for (const [index, wanted] of this.paths.entries())
      if (wanted === path) this.code.line(`values[${index}] = ${value}; // ${path}`);
  }

  compound(node: Compound, path: string): void {
    const last = node.subfields.findLastIndex((item) => item && this.wantsBelow(`${path}.${item.name}`));
    if (last < 0) return;
    const subfields = node.subfields.map((item, index) => (index <= last ? item : undefined));
    this.code.block('', () =>
      eachSubfield(this.code, { ...node, subfields }, (item) => this.item(item, `${path}.${item.name}`)),
    );
  }

  item(item: Item, path: string): void {
    this.store(`@${path}`, 'at');
    if (item.kind === 'field') this.fixed([item], path.slice(0, -item.name.length));
    else if (item.kind === 'group') this.fixed(item.members, `${path}.`);
    else if (item.kind === 'extended') this.extents(item.extents, path);
    else if (item.kind === 'repetitive') this.code.line(`at += 1 + bytes[at] * ${bytesOf(item.entry)};`);
    // A compound is a whole item or the last subfield of one, so nothing needs its end.
    else if (item.kind === 'compound') this.compound(item, path);
  }

  private extents([extent, ...later]: Extended['extents'], path: string): void {
    this.fixed(extent, `${path}.`);
    if (later.length > 0) this.code.block('if (bytes[at - 1] & 1)', () => this.extents(later, path));
    else if (endsInFx(extent)) this.code.line('while (bytes[at - 1] & 1) at++;');
  }

  private fixed(members: readonly Member[], prefix: string): void {
    this.members(members, prefix, 0);
    this.code.line(`at += ${bytesOf(members)};`);
  }

  private members(members: readonly Member[], prefix: string, firstBit: number): void {
    for (const [member, bit] of withFirstBits(members, firstBit)) {
      if (member.kind === 'group') this.members(member.members, `${prefix}${member.name}.`, bit);
      else if (member.kind === 'field' && this.paths.includes(prefix + member.name))
        this.store(prefix + member.name, valueExpression(member, bit));
    }
  }
}

/** The field at `path`, if the readers here can give its value. */
export function plainFieldAt({ record }: Layout, path: string): Field | undefined {
  let node: Item | undefined = record;
  for (const name of path.split('.'))
    node = node?.kind === 'repetitive' ? undefined : node && childrenOf(node).find((child) => child.name === name);
  return node?.kind === 'field' ? node : undefined;
}
