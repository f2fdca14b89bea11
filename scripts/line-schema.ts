/** The JSON Schema of one line, derived from the definitions. */

import type { Field, Item, Member } from '../src/codec/definitions/nodes.js';
import { EDITIONS, layoutOf } from '../src/codec/editions.js';
import { SERVICE_LAYOUTS } from '../src/codec/services.js';
import { childrenOf, isText } from '../src/codec/structure.js';
import type { Form } from '../src/records/forms.js';
import { DAMAGE_HEX_BYTES } from '../src/records/line.js';
import { EVERYDAY_KEYS, type Key, PLACE_KEYS } from '../src/records/line-keys.js';

type Schema = Record<string, unknown>;

const HEX = { type: 'string', pattern: '^([0-9A-F]{2})*$' };
const COUNT = { type: 'integer', minimum: 1 };
const OFFSET = { type: 'integer', minimum: 0 };
const NUMBER = { type: 'number' };
const TEXT = { type: 'string' };

const FORM_SCHEMAS: Readonly<Partial<Record<Form, Schema>>> = {
  whole: OFFSET,
  count: COUNT,
  decimal: NUMBER,
  address: { ...TEXT, pattern: '^[0-9A-F]{6}$' },
  callsign: { ...TEXT, minLength: 1 },
  octal: { ...TEXT, pattern: '^[0-7]{4}$' },
  moment: { ...TEXT, pattern: '^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?Z$' },
};

function schemasOf(keys: readonly Key[]): Record<string, Schema> {
  return Object.fromEntries(keys.map(({ name, form }) => [name, FORM_SCHEMAS[form] ?? TEXT]));
}

function object(properties: Record<string, Schema>, required: string[]): Schema {
  return { type: 'object', properties, ...(required.length > 0 && { required }), additionalProperties: false };
}

function fieldSchema(field: Field): Schema {
  const { content, bits } = field;
  if (isText(field)) {
    const pattern =
      content.kind === 'hex' ? `[0-9A-F]{${bits / 4}}` : content.kind === 'octal' ? '[0-7]{4}' : '[A-Z0-9 ?]{0,8}';
    return { ...TEXT, pattern: `^${pattern}$` };
  }
  if (content.kind === 'quantity') return { ...NUMBER, ...(content.unit && { description: `In ${content.unit}` }) };
  return content.kind === 'switched' ? NUMBER : { type: 'integer', minimum: 0, maximum: 2 ** bits - 1 };
}

function namesOf(members: readonly Member[]): string[] {
  return members.flatMap((member) => (member.kind === 'spare' ? [] : member.name));
}

function itemSchema(item: Item): Schema {
  const { title } = item;
  const properties = Object.fromEntries(childrenOf(item).map((child) => [child.name, itemSchema(child)]));
  switch (item.kind) {
    case 'field':
      return { title, ...fieldSchema(item) };
    case 'group':
      return { title, ...object(properties, namesOf(item.members)) };
    case 'extended':
      return { title, ...object({ ...properties, extra: HEX }, namesOf(item.extents[0])) };
    case 'repetitive':
      return {
        title,
        type: 'array',
        items: item.isBare ? Object.values(properties)[0] : object(properties, namesOf(item.entry)),
      };
    case 'compound':
      return { title, ...object(properties, []) };
    case 'explicit':
      return { title, ...(item.contents ? object(properties, []) : HEX) };
  }
}

export function lineSchema(): Schema {
  const definitions: Record<string, Schema> = {};
  const names = new Map<Item, string>();
  const reference = (item: Item, since: string): Schema => {
    const name = names.get(item) ?? `${item.name}-${since}`;
    names.set(item, name);
    definitions[name] ??= itemSchema(item);
    return { $ref: `#/definitions/${name}` };
  };
  const expansions = (['1.4', '1.5'] as const).map((ref) =>
    reference(childrenOf(layoutOf('2.7', ref).record).find(({ name }) => name === 'RE') as Item, `ref${ref}`),
  );

  const itemsByEdition = EDITIONS.map((edition) => {
    const { record, family } = layoutOf(edition, 'none');
    const items = Object.fromEntries(childrenOf(record).map((item) => [item.name, reference(item, edition)]));
    if (family === 2) items.RE = { anyOf: [items.RE, ...expansions] };
    return { properties: { edition: { const: edition }, items: object(items, []) } };
  });

  const problem = object(
    {
      code: { ...TEXT, pattern: '^[a-z-]+$' },
      severity: { enum: ['error', 'warning'] },
      offset: OFFSET,
      path: TEXT,
      message: TEXT,
    },
    ['code', 'severity', 'offset', 'message'],
  );
  const shared = {
    ...schemasOf(PLACE_KEYS),
    problems: { type: 'array', minItems: 1, items: { $ref: '#/definitions/problem' } },
    context: { const: true },
  };
  const record = {
    ...object(
      {
        type: { const: 'record' },
        status: { enum: ['ok', 'warning', 'error'] },
        edition: { enum: EDITIONS },
        ...shared,
        ...schemasOf(EVERYDAY_KEYS),
        items: { type: 'object' },
        hex: HEX,
      },
      ['type', 'status', 'edition', 'block', 'offset', 'items'],
    ),
    allOf: [
      { anyOf: itemsByEdition },
      {
        anyOf: [
          { properties: { status: { const: 'ok' }, hex: false, problems: false } },
          { properties: { status: { enum: ['warning', 'error'] } }, required: ['hex', 'problems'] },
        ],
      },
    ],
  };
  const damage = object(
    {
      type: { const: 'damage' },
      status: { const: 'error' },
      ...shared,
      length: OFFSET,
      hex: { ...HEX, maxLength: 2 * DAMAGE_HEX_BYTES },
    },
    ['type', 'status', 'offset', 'length', 'hex', 'problems'],
  );
  const service = {
    ...object(
      {
        type: { const: 'service' },
        status: { enum: ['ok', 'warning'] },
        category: COUNT,
        edition: TEXT,
        ...shared,
        timeOfDay: NUMBER,
        items: { type: 'object' },
        hex: HEX,
      },
      ['type', 'status', 'category', 'edition', 'block', 'offset', 'items'],
    ),
    anyOf: [...SERVICE_LAYOUTS.values()].map(({ category, record }) => ({
      properties: { category: { const: category }, items: itemSchema(record) },
    })),
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'One line of asterix021 decode',
    oneOf: [{ $ref: '#/definitions/record' }, { $ref: '#/definitions/damage' }, { $ref: '#/definitions/service' }],
    definitions: { record, damage, service, problem, ...definitions },
  };
}
