/**
 * Compiles readers for just the fields that a consumer names. They trust the scanner, and go straight to the items.
 *
 * A path like `I090.NACP` gives the field's value in its unit, or for a text its raw bits. `@I250` gives the index at
 * which an item or a subfield starts. What the record does not have is NaN, and so is all inside a repetitive item.
 */

import { Code } from '../base/code.js';
import type { Compound, Extended, Field, Item, Member } from './definitions/nodes.js';
import { type Layout, perLayout } from './editions.js';
import { eachSubfield, hexLiteral, readPresenceBits, valueExpression } from './expressions.js';
import { type ItemStarts, type Scanned, UNREAD } from './scan/item-starts.js';
import { bytesOf, childrenOf, endsInFx, presenceBit, withFirstBits } from './structure.js';

type Read = (bytes: Uint8Array, start: number, itemStarts: ItemStarts) => void;

/** More than twice the paths of all editions. */
const MAX_PATHS = 2048;

/** Reads the values at its paths with one pass over a record. */
class Pass {
  readonly values = new Float64Array(MAX_PATHS);
  /** The record that the values are of. */
  record: Scanned | undefined;
  readonly paths: string[] = [];
  private readerOf = this.createReaders();
  private layout: Layout | undefined;
  private reader!: Read;

  /** Gives the index of the path's value. */
  add(path: string): number {
    this.readerOf = this.createReaders();
    this.record = this.layout = undefined;
    return this.paths.push(path) - 1;
  }

  read(record: Scanned): void {
    if (record.layout !== this.layout) {
      this.layout = record.layout;
      this.reader = this.readerOf(record.layout);
    }
    this.record = record;
    this.reader(record.bytes, record.start, record.itemStarts);
  }

  private createReaders(): (layout: Layout) => Read {
    return perLayout((layout) => compile(layout, this.paths, this.values));
  }
}

/** All field readers of the loaded modules share one pass, which costs little more than any one of them would. */
const shared = new Pass();

/** The answer is one object, which shows the record that any field reader was last given. */
export function fieldReader<Name extends string>(
  paths: Readonly<Record<Name, string>>,
): (record: Scanned) => Readonly<Record<Name, number>> {
  const code = new Code();
  const values = code.constant('values', shared.values);
  const indexOf = (path: string): number =>
    shared.paths.includes(path) ? shared.paths.indexOf(path) : shared.add(path);
  const getters = Object.entries<string>(paths).map(
    ([name, path]) => `get ${name}() { return ${values}[${indexOf(path)}]; }`,
  );
  const fields = code
    .line(`return new (class { ${getters.join(' ')} })();`)
    .compile<() => Record<Name, number>>('createFields', '')();
  return (record) => {
    if (record !== shared.record) shared.read(record);
    return fields;
  };
}

/** The same with a pass of its own, for paths that are chosen as we run. The values come in their order. */
export function columnReader(paths: readonly string[]): (record: Scanned) => Float64Array {
  const pass = new Pass();
  for (const path of paths) pass.add(path);
  return (record) => {
    pass.read(record);
    return pass.values;
  };
}

function compile({ record }: Layout, paths: readonly string[], values: Float64Array): Read {
  const code = new Code();
  const compiler = new Compiler(code, paths);
  code.constant('values', values);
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
  return code.compile('readFields', 'bytes, start, itemStarts');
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
