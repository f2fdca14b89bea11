/** The categories in which a station reports on itself. One layout serves all editions of each. */

import type { Compound, Item } from './definitions/nodes.js';
import { uap023, uap025, uap247 } from './definitions/services.js';
import type { RecordLayout } from './editions.js';
import { displayPath, normalisePath, pathsOf } from './structure.js';

export interface ServiceLayout extends RecordLayout {
  title: string;
  timeItem: string;
}

export const [STATUS_CATEGORY, SYSTEM_CATEGORY, VERSION_CATEGORY] = [23, 25, 247];

function serviceLayout(
  category: number,
  edition: string,
  title: string,
  timeItem: string,
  subfields: Compound['subfields'],
): [number, ServiceLayout] {
  const record: Compound = { kind: 'compound', name: '', title: 'Record', subfields, hasFx: true };
  return [category, { category, edition, title, timeItem, record, mandatory: ['I010'] }];
}

export const SERVICE_LAYOUTS: ReadonlyMap<number, ServiceLayout> = new Map([
  serviceLayout(STATUS_CATEGORY, '1.3', 'Station and service status', 'I070', uap023),
  serviceLayout(SYSTEM_CATEGORY, '1.6', 'System status', 'I070', uap025),
  serviceLayout(VERSION_CATEGORY, '1.3', 'Editions in use', 'I140', uap247),
]);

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
  const [, category, rest = spelling] = /^(?:I|CAT)?0?(23|25|247)[/_. -](.+)/i.exec(spelling.trim()) ?? [];
  const wanted = normalisePath(rest);
  return [...serviceFields().values()].filter(
    ({ layout, path }) =>
      (!category || layout.category === Number(category)) && (path === wanted || path.endsWith(`.${wanted}`)),
  );
}

/** What a code of the field at `path` stands for. */
export function meaningAt(layout: ServiceLayout, path: string, code: number): string {
  const node = pathsOf(layout).get(path);
  return (node?.kind === 'field' && node.content.kind === 'code' && node.content.meanings[code]) || `code ${code}`;
}
