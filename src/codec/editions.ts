import { remembered } from '../base/remembered.js';
import { ref14, ref15 } from './cat021/expansion.js';
import { changes024, changes026, edition023, mandatory0, uap0 } from './cat021/family0.js';
import { changes22, changes23, changes26, changes27, edition21, mandatory2, uap2 } from './cat021/family2.js';
import type { Compound, Explicit, Item, Shape, ValueOf } from './definitions/nodes.js';

const FAMILY_0 = { '0.23': edition023, '0.24': changes024, '0.25': [], '0.26': changes026 } as const;
const FAMILY_2 = {
  '2.1': edition21,
  '2.2': changes22,
  '2.3': changes23,
  '2.4': [],
  '2.5': [],
  '2.6': changes26,
  '2.7': changes27,
} as const;
const REFS = { '1.5': holding(ref15), '1.4': holding(ref14), none: undefined } as const;

function holding(contents: Compound): Explicit {
  return { kind: 'explicit', name: contents.name, title: contents.title, contents };
}

export type Edition0 = keyof typeof FAMILY_0;
export type Edition2 = keyof typeof FAMILY_2;
export type Edition = Edition0 | Edition2;
export type RefEdition = keyof typeof REFS;

type KeysOf<Union> = Union extends unknown ? keyof Union : never;
/** Lets a key that only some editions have be read on all of them. */
type Widened<Union, All = Union> = Union extends unknown[]
  ? Union
  : Union extends object
    ? Union & { [Key in Exclude<KeysOf<Extract<All, object>>, keyof Union>]?: undefined }
    : Union;
type ItemsOf<Values> = { [Name in keyof Values]?: Widened<Values[Name]> };
type Values0 = Shape<(typeof FAMILY_0)[Edition0][number]>;
type Values2 = Omit<Shape<(typeof FAMILY_2)[Edition2][number]>, 'RE'> & {
  RE: string | ValueOf<typeof ref14> | ValueOf<typeof ref15>;
};

/** The items of a record of edition 0.23 to 0.26. */
export type Items0 = ItemsOf<Values0> & { [Name in Exclude<keyof Values2, keyof Values0>]?: undefined };
/** The items of a record of edition 2.1 to 2.7. */
export type Items2 = ItemsOf<Values2> & { [Name in Exclude<keyof Values0, keyof Values2>]?: undefined };

export const CATEGORY = 21;
export const EDITIONS = [...Object.keys(FAMILY_0), ...Object.keys(FAMILY_2)] as Edition[];
export const REF_EDITIONS = Object.keys(REFS) as RefEdition[];
export const NEWEST_EDITION: Edition = '2.7';
export const DEFAULT_REF: RefEdition = '1.5';

/** All that is needed to read or write a record of one category. */
export interface RecordLayout {
  category: number;
  edition: string;
  ref?: RefEdition;
  /** The record itself. Its presence bits are the FSPEC and its subfields the UAP. */
  record: Compound;
  mandatory: readonly string[];
}

/** One edition of CAT021 with one REF edition. */
export interface Layout extends RecordLayout {
  edition: Edition;
  ref: RefEdition;
  family: 0 | 2;
}

/** The edition whose layout reads `name`: 1.0 to 2.0 define a subset of 2.1. */
export function resolveEdition(name: string): Edition | undefined {
  if (/^(1\.[0-8]|1\.0p|2\.0)$/i.test(name)) return '2.1';
  return EDITIONS.find((edition) => edition === name);
}

const layoutsOf = remembered((edition: Edition) => remembered((ref: RefEdition) => buildLayout(edition, ref)));

export function layoutOf(edition: Edition, ref: RefEdition = DEFAULT_REF): Layout {
  return layoutsOf(edition)(ref);
}

function buildLayout(edition: Edition, ref: RefEdition): Layout {
  const family = edition in FAMILY_0 ? 0 : 2;
  const items = new Map<string, Item>();
  for (const [name, changes] of Object.entries<readonly Item[]>(family === 0 ? FAMILY_0 : FAMILY_2)) {
    for (const item of changes) items.set(item.name, item);
    if (name === edition) break;
  }
  const expansion = family === 2 ? REFS[ref] : undefined;
  if (expansion) items.set('RE', expansion);
  const subfields = (family === 0 ? uap0 : uap2)
    .trim()
    .split(/\s+/)
    .map((name) => items.get(name));
  return {
    category: CATEGORY,
    edition,
    ref,
    family,
    record: { kind: 'compound', name: '', title: 'Record', subfields, hasFx: true },
    mandatory: family === 0 ? mandatory0 : mandatory2,
  };
}

/** Caches what is costly to derive from a layout. */
export function perLayout<Result>(derive: (layout: Layout) => Result): (layout: Layout) => Result {
  return remembered(derive);
}
