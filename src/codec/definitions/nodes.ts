/** The vocabulary that layouts are written in. Each builder also carries the TypeScript type of its JSON value. */

export type Meaning = (raw: number, mopsVersion: number) => string | undefined;

export interface Quantity {
  kind: 'quantity';
  signed: boolean;
  /** The least significant bit is worth numerator / denominator units. */
  lsb: readonly [numerator: number, denominator: number];
  unit: string;
  min?: number;
  max?: number;
  /** An exclusive upper limit. */
  below?: number;
  /** A raw value that is legal although it lies outside the range. */
  escape?: number;
  meaning?: Meaning;
}

export type Content =
  | Quantity
  /** A code with no entry in `meanings` is reserved. */
  | { kind: 'code'; meanings: Readonly<Record<number, string>> }
  /** A value above `highest` is reserved. */
  | { kind: 'integer'; meaning?: Meaning; highest?: number }
  | { kind: 'hex' | 'octal' | 'callsign' }
  /** The bit just before the field selects its scale. */
  | { kind: 'switched'; options: readonly [Quantity, Quantity] };

interface Named<Name extends string, Value> {
  name: Name;
  title: string;
  /** Never set: it exists for the type checker alone. */
  value?: Value;
}

export interface Spare {
  kind: 'spare';
  bits: number;
}
export interface Field<Name extends string = string, Value = unknown> extends Named<Name, Value> {
  kind: 'field';
  bits: number;
  content: Content;
  /** What the bit just before the field says of it: that it is filled in, or that the true value lies beyond it. */
  bitBefore?: 'populated' | 'exceeded';
}
export interface Group<Name extends string = string, Value = unknown> extends Named<Name, Value> {
  kind: 'group';
  members: readonly Member[];
}
export interface Extended<Name extends string = string, Value = unknown> extends Named<Name, Value> {
  kind: 'extended';
  /** An extent that is one bit short of whole octets ends in an FX bit. */
  extents: readonly (readonly Member[])[];
}
export interface Repetitive<Name extends string = string, Value = unknown> extends Named<Name, Value> {
  kind: 'repetitive';
  entry: readonly Member[];
  /** An entry is one field, and is given as its value alone. Only the careful path reads such a list. */
  isBare?: true;
}
export interface Compound<Name extends string = string, Value = unknown> extends Named<Name, Value> {
  kind: 'compound';
  /** In the order of their presence bits; undefined marks a bit that is not in use. */
  subfields: readonly (Item | undefined)[];
  /** False for an indicator of exactly one octet, all eight bits of which mark subfields. */
  hasFx: boolean;
}
export interface Explicit<Name extends string = string, Value = unknown> extends Named<Name, Value> {
  kind: 'explicit';
  contents?: Compound;
}

export type Member = Field | Group | Spare;
export type Item = Field | Group | Extended | Repetitive | Compound | Explicit;

export type ValueOf<Node extends Item> = Exclude<Node['value'], undefined>;
export type Shape<Nodes> = { [Node in Extract<Nodes, Item> as Node['name']]: ValueOf<Node> };

export function spare(bits: number): Spare {
  return { kind: 'spare', bits };
}

export function code<Name extends string>(
  name: Name,
  title: string,
  bits: number,
  meanings: Readonly<Record<number, string>>,
): Field<Name, number> {
  return { kind: 'field', name, title, bits, content: { kind: 'code', meanings } };
}

export function flag<Name extends string>(name: Name, title: string, off = 'no', on = 'yes'): Field<Name, number> {
  return code(name, title, 1, [off, on]);
}

export function integer<Name extends string>(
  name: Name,
  title: string,
  bits: number,
  meaning?: Meaning,
): Field<Name, number> {
  return { kind: 'field', name, title, bits, content: { kind: 'integer', meaning } };
}

/** A quality code, whose meaning may depend on the MOPS version. */
export function grade<Name extends string>(
  name: Name,
  title: string,
  bits: number,
  highest: number,
  meaning: Meaning,
): Field<Name, number> {
  return { kind: 'field', name, title, bits, content: { kind: 'integer', meaning, highest } };
}

type Limits = Pick<Quantity, 'min' | 'max' | 'below' | 'escape' | 'meaning'>;

export function unsigned(lsb: Quantity['lsb'], unit: string, limits: Limits = {}): Quantity {
  return { kind: 'quantity', signed: false, lsb, unit, ...limits };
}

export function signed(lsb: Quantity['lsb'], unit: string, limits: Limits = {}): Quantity {
  return { kind: 'quantity', signed: true, lsb, unit, ...limits };
}

export function quantity<Name extends string>(
  name: Name,
  title: string,
  bits: number,
  content: Extract<Content, { kind: 'quantity' | 'switched' }>,
): Field<Name, number> {
  return { kind: 'field', name, title, bits, content };
}

export function text<Name extends string>(
  name: Name,
  title: string,
  bits: number,
  kind: 'hex' | 'octal' | 'callsign',
): Field<Name, string> {
  return { kind: 'field', name, title, bits, content: { kind } };
}

export function group<Name extends string, const Members extends readonly Member[]>(
  name: Name,
  title: string,
  members: Members,
): Group<Name, Shape<Members[number]>> {
  return { kind: 'group', name, title, members };
}

export function extended<Name extends string, const Extents extends readonly (readonly Member[])[]>(
  name: Name,
  title: string,
  extents: Extents,
): Extended<Name, Shape<Extents[0][number]> & Partial<Shape<Extents[number][number]>> & { extra?: string }> {
  return { kind: 'extended', name, title, extents };
}

export function repetitive<Name extends string, const Members extends readonly Member[]>(
  name: Name,
  title: string,
  entry: Members,
): Repetitive<Name, Shape<Members[number]>[]> {
  return { kind: 'repetitive', name, title, entry };
}

export function listOfValues<Name extends string>(
  name: Name,
  title: string,
  entry: Field<string, number>,
): Repetitive<Name, number[]> {
  return { kind: 'repetitive', name, title, entry: [entry], isBare: true };
}

export function compound<Name extends string, const Subfields extends readonly Item[]>(
  name: Name,
  title: string,
  subfields: Subfields,
  hasFx = true,
): Compound<Name, Partial<Shape<Subfields[number]>>> {
  return { kind: 'compound', name, title, subfields, hasFx };
}

export function explicit<Name extends string>(name: Name, title: string): Explicit<Name, string> {
  return { kind: 'explicit', name, title };
}

/** A value with a bit in front that says whether the sender filled it in. */
export function populated<Name extends string>(
  name: Name,
  title: string,
  value: Field<'VAL', number>,
): Group<Name, { EP: number; VAL: number }> {
  return group(name, title, [flag('EP', 'Populated'), { ...value, bitBefore: 'populated' }]);
}
