/** The layouts and the fields of the categories in which a station reports on itself. */

import { CATEGORIES } from './categories.js';
import type { ServiceCategory } from './category.js';
import type { Compound, Item } from './definitions/nodes.js';
import type { RecordLayout } from './editions.js';
import { displayPath, normalisePath, pathsOf } from './structure.js';

export type ServiceLayout = RecordLayout & ServiceCategory;

function serviceLayout(category: ServiceCategory): ServiceLayout {
  const record: Compound = { kind: 'compound', name: '', title: 'Record', subfields: category.uap, hasFx: true };
  return { ...category, category: category.number, record, mandatory: ['I010'] };
}

export const SERVICE_LAYOUTS: ReadonlyMap<number, ServiceLayout> = new Map(
  CATEGORIES.flatMap((category) => (category.role === 'status' ? [[category.number, serviceLayout(category)]] : [])),
);

export interface ServiceField {
  /** With its category, as in `I023/110.STAT`, since the numbers of items repeat between categories. */
  name: string;
  layout: ServiceLayout;
  /** Within the record, as in `I110.STAT`. */
  path: string;
  node: Item;
}

let fields: Map<string, ServiceField> | undefined;

/** Every item and field, by its name. */
export function serviceFields(): ReadonlyMap<string, ServiceField> {
  fields ??= new Map(
    [...SERVICE_LAYOUTS.values()].flatMap((layout) =>
      [...pathsOf(layout)].map(([path, node]) => {
        const name = displayPath(path, layout.category).replace(' ', '.');
        return [name, { name, layout, path, node }] as const;
      }),
    ),
  );
  return fields;
}

/** The fields that a spelling may stand for. The category, and the item too, may be left out. */
export function serviceFieldsNamed(spelling: string): ServiceField[] {
  const [, number, rest] = /^(?:I|CAT)?(\d{2,4})[/_. -](.+)/i.exec(spelling.trim()) ?? [];
  const named = SERVICE_LAYOUTS.get(Number(number));
  const wanted = normalisePath(named ? rest : spelling);
  return [...serviceFields().values()].filter(
    ({ layout, path }) => (!named || layout === named) && (path === wanted || path.endsWith(`.${wanted}`)),
  );
}
