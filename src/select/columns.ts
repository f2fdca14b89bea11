/** Opens `all` and `I090.*` into one column a field. */

import type { Layout } from '../codec/editions.js';
import { serviceFields } from '../codec/services.js';
import { allPaths, hasParts, itemOf, pathsOf } from '../codec/structure.js';
import { EVERYDAY_KEYS, EXTRA_KEYS, HEAD_KEYS, namesOf, PLACE_KEYS } from '../records/line-keys.js';
import { KEYS } from './fields.js';
import { typeOfPath } from './typed-fields.js';

export const ALL_FIELDS = 'all';

export interface Columns {
  fields: readonly string[];
  /** Of an item that is one value in some editions and has parts in others, these show only that value. */
  valuesOnly?: ReadonlySet<string>;
}

/** The extra keys stand last, but for the two that say whose a record is and when it was sent. */
const KEYS_BEFORE_ITEMS = new Set([
  ...namesOf([...HEAD_KEYS, ...PLACE_KEYS]),
  'source',
  'utc',
  ...namesOf([...EVERYDAY_KEYS, ...EXTRA_KEYS]),
]);
const KEYS_AFTER_ITEMS = ['length', 'hex', 'problems'];

export function isWildcard(name: string): boolean {
  return name === ALL_FIELDS || name.endsWith('.*');
}

/** The fields with a value of their own that a wildcard stands for, in one layout or in any. */
export function fieldsUnder(wildcard: string, layout?: Layout): string[] {
  const paths = allPaths()
    .filter((path) => typeOfPath(path) !== 'parts')
    // An RE that does not parse is one value too.
    .filter((path) => !layout || path === 'RE' || (pathsOf(layout).has(path) && !hasParts(pathsOf(layout).get(path))))
    .sort((a, b) => itemOf(a).localeCompare(itemOf(b), 'en'));
  return wildcard === ALL_FIELDS
    ? [...KEYS_BEFORE_ITEMS, ...paths, ...serviceColumns(), ...KEYS_AFTER_ITEMS]
    : [...paths, ...serviceColumns()].filter((path) => `${path}.`.startsWith(wildcard.slice(0, -1)));
}

/** The fields of service records that have a value of their own, but for the source, which has its column anyway. */
export function serviceColumns(categories?: readonly number[]): string[] {
  return [...serviceFields().values()]
    .filter(
      ({ node, path, layout }) =>
        !hasParts(node) && itemOf(path) !== 'I010' && (categories?.includes(layout.category) ?? true),
    )
    .map(({ name }) => name);
}

/** A wildcard gives the fields that are wanted. If it has none such, it gives all, so that no request is lost. */
export function columnsOf(names: readonly string[], isWanted: (field: string) => boolean, layout?: Layout): Columns {
  const open = (wildcard: string): string[] => {
    const wanted = fieldsUnder(wildcard, layout).filter(isWanted);
    return wanted.length > 0 ? wanted : fieldsUnder(wildcard);
  };
  const fields = [...new Set(names.flatMap((name) => (isWildcard(name) ? open(name) : name)))];
  return { fields, valuesOnly: new Set(fields.filter((field) => !names.includes(field) && !KEYS.includes(field))) };
}

/** Damage gets a row only where it cannot be taken for an empty record. */
export function showsDamage(fields: readonly string[]): boolean {
  return fields.some((field) => ['type', 'status', 'problems'].includes(field));
}
