/** The fields that `--fields` and `--where` can name. */

import { LINE_KEYS } from '../codec/line-keys.js';
import { has } from '../codec/numbers.js';
import type { Value, Values } from '../codec/reader.js';
import { allPaths, NO_SOURCE, pathsNamed, sourceName } from '../codec/structure.js';
import { didYouMean, nearest, similarPaths } from '../codec/suggest.js';
import type { RecordFinding } from '../records/findings.js';
import { type DamageLine, recordLine } from '../records/line.js';
import { markNames, marksOf } from '../records/marks.js';
import { clockTime } from '../records/time-text.js';
import { viewOf } from '../records/view.js';

/** Those of a JSON line, and three that follow from it. */
export const KEYS: readonly string[] = [...LINE_KEYS, 'source', 'flags', 'utc'];

export function fieldNames(): string[] {
  return [...KEYS, ...allPaths()];
}

/** The proper names that a spelling may stand for, in any case, and as jq would have it too. */
export function fieldsNamed(spelling: string): string[] {
  const bare = spelling.trim().replace(/^\.?(items\.)?/, '');
  const key = KEYS.find((known) => known.toLowerCase() === bare.toLowerCase());
  return key ? [key] : pathsNamed(bare);
}

/** Why a spelling does not name one field, in sentences. */
export function unknownFieldText(spelling: string): string {
  const fields = fieldsNamed(spelling);
  if (fields.length > 1) return `Several fields are called "${spelling}".${didYouMean(fields)}`;
  return `There is no field "${spelling}".${didYouMean([...nearest(spelling, KEYS), ...similarPaths(spelling)])}`;
}

export type Cell = Value | undefined;

/** The names that lead from a line to the field's cell. */
export function stepsTo(field: string): string[] {
  return KEYS.includes(field) ? [field] : ['items', ...field.split('.')];
}

/** Any cell of any record, by the careful path. */
export function cellOf(record: RecordFinding, field: string): Cell {
  if (field === 'source') return record.source === NO_SOURCE ? undefined : sourceName(record.source);
  if (field === 'flags') return markNames(marksOf(record)).join(' ') || undefined;
  if (field === 'utc') return has(viewOf(record).timeOfDay) ? clockTime(viewOf(record).timeOfDay) : undefined;
  const steps = stepsTo(field);
  return valueAt(recordLine(record, steps[0] === 'items') as unknown as Values, steps);
}

export function cellOfDamage(line: DamageLine, field: string): Cell {
  return valueAt(line as unknown as Values, stepsTo(field));
}

/** Below a repetitive item, a name gives the array of that field's values. */
export function valueAt(value: Value | undefined, names: readonly string[]): Value | undefined {
  if (names.length === 0) return value;
  if (Array.isArray(value)) return value.flatMap((entry) => valueAt(entry, names) ?? []);
  return typeof value === 'object' ? valueAt(value[names[0]], names.slice(1)) : undefined;
}
