/**
 * Compiles readers for just the fields that a consumer names. They trust the scanner, and go straight to the items.
 *
 * A path like `I090.NACP` gives the field's value in its unit, or for a text its raw bits. `@I250` gives the index at
 * which an item or a subfield starts. What the record does not have is NaN, and so is all inside a repetitive item.
 */

import { Code, eachSubfield, hexLiteral, readPresenceBits, valueExpression } from './code.js';
import type { Compound, Extended, Field, Item, Member } from './definitions/nodes.js';
import { type Layout, perLayout } from './editions.js';
import { type Places, type Scanned, UNREAD } from './scan/places.js';
import { bytesOf, childrenOf, endsInFx, presenceBit, withFirstBits } from './structure.js';

type Read<Target> = (bytes: Uint8Array, start: number, places: Places, target: Target) => void;

/** The paths that are wanted, each with the expressions that are to get its value. */
type Wanted = ReadonlyMap<string, readonly string[]>;

/** The answer is one object, which the next call fills anew. */
export function fieldReader<Name extends string>(
  paths: Readonly<Record<Name, string>>,
): (record: Scanned) => Readonly<Record<Name, number>> {
  const names = Object.keys(paths) as Name[];
  // An object built key by key would be a slow dictionary; a literal has a fixed shape.
  const create = (): Record<Name, number> =>
    new Code()
      .line(`return { ${names.map((name) => `${name}: NaN`).join(', ')} };`)
      .compile<() => Record<Name, number>>('createFields', '')();
  return readerInto(
    create,
    names.map((name) => [paths[name], `target.${name}`]),
  );
}

/** The same for paths that a user chose: the values come in their order. */
export function columnReader(paths: readonly string[]): (record: Scanned) => Float64Array {
  return readerInto(
    () => new Float64Array(paths.length),
    paths.map((path, index) => [path, `target[${index}]`]),
  );
}

function readerInto<Target>(
  create: () => Target,
  entries: readonly [path: string, variable: string][],
): (record: Scanned) => Target {
  const wanted = new Map<string, string[]>();
  for (const [path, variable] of entries) wanted.set(path, [...(wanted.get(path) ?? []), variable]);
  const readerOf = perLayout((layout) => compile<Target>(layout, wanted));
  let target: Target | undefined;
  let lastLayout: Layout | undefined;
  let read: Read<Target>;
  return ({ layout, bytes, start, places }) => {
    if (layout !== lastLayout || !target) {
      target ??= create();
      lastLayout = layout;
      read = readerOf(layout);
    }
    read(bytes, start, places, target);
    return target;
  };
}

function compile<Target>({ record }: Layout, wanted: Wanted): Read<Target> {
  const code = new Code();
  const compiler = new Compiler(code, wanted);
  for (const variable of [...wanted.values()].flat()) code.line(`${variable} = NaN;`);
  code.line('let at = start;');
  const last = record.subfields.findLastIndex((item) => item && compiler.wantsBelow(item.name));
  readPresenceBits(code, Math.floor(last / 7));
  record.subfields.forEach((item, index) => {
    if (!item || !compiler.wantsBelow(item.name)) return;
    const [octet, mask] = presenceBit(record, index);
    code.block(`if (present${octet} & ${hexLiteral(mask)} && (at = places[${index}]) !== ${UNREAD})`, () => {
      if (item.kind !== 'explicit') compiler.item(item, item.name);
      else {
        compiler.store(`@${item.name}`, 'at < 0 ? ~at : at');
        const { contents } = item;
        if (contents) code.block('if (at++ > 0)', () => compiler.compound(contents, item.name));
      }
    });
  });
  return code.compile('readFields', 'bytes, start, places, target');
}

/** `at` is the start of the node at hand, and is left after it only where a later subfield is wanted. */
class Compiler {
  constructor(
    private readonly code: Code,
    private readonly wanted: Wanted,
  ) {}

  wantsBelow(path: string): boolean {
    return [...this.wanted.keys()].some((key) => `${key.replace('@', '')}.`.startsWith(`${path}.`));
  }

  store(path: string, value: string): void {
    const variables = this.wanted.get(path);
    if (variables) this.code.line(`${variables.join(' = ')} = ${value};`);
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
      else if (member.kind === 'field' && this.wanted.has(prefix + member.name))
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
