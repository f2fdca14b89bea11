/** The columns that `--fields` can name. */
import { LINE_KEYS } from '../codec/line-keys.js';
import type { Value, Values } from '../codec/reader.js';
import { allPaths, NO_SOURCE, normalisePath, sourceName } from '../codec/structure.js';
import type { RecordFinding } from '../records/findings.js';
import { markNames, marksOf } from '../records/marks.js';
import { valueAt } from '../select/filters.js';
import { recordLine } from './line.js';

const KEYS: readonly string[] = [...LINE_KEYS, 'source', 'flags'];

export function fieldNames(): string[] {
  return [...KEYS, ...allPaths()];
}

/** The proper name of a key or an item path, in any case or usual spelling. */
export function resolveField(spelling: string): string | undefined {
  const bare = spelling.trim().replace(/^\.?(items\.)?/, '');
  return (
    KEYS.find((key) => key.toLowerCase() === bare.toLowerCase()) ??
    allPaths().find((path) => path === normalisePath(bare))
  );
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
  const steps = stepsTo(field);
  return valueAt(recordLine(record, steps[0] === 'items') as unknown as Values, steps);
}
