/** The columns that `--fields` can name. */
import { LINE_KEYS } from '../codec/line-keys.js';
import type { Value, Values } from '../codec/reader.js';
import { allPaths, NO_SOURCE, normalisePath, sourceName } from '../codec/structure.js';
import type { DamageFinding, FindingSink, RecordFinding } from '../records/findings.js';
import { markNames, marksOf } from '../records/marks.js';
import { valueAt } from '../select/filters.js';
import { damageLine, type Line, recordLine } from './line.js';
import { toJson, type Write } from './text.js';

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

/** Gives the cells of each finding to `onRow`. Items are read only if a field needs them. */
export class FieldRows implements FindingSink {
  private readonly paths: string[][];
  private readonly needsItems: boolean;

  constructor(
    private readonly fields: readonly string[],
    private readonly onRow: (cells: Cell[], line: Line, marks: number) => void,
    /** Damage gets a row only where it cannot be taken for an empty record. */
    private readonly showsDamage = fields.some((field) => ['type', 'status', 'problems'].includes(field)),
  ) {
    this.paths = fields.map((field) => (KEYS.includes(field) ? [field] : ['items', ...field.split('.')]));
    this.needsItems = this.paths.some(([key]) => key === 'items');
  }

  record(record: RecordFinding): void {
    this.row(recordLine(record, this.needsItems), record.source, marksOf(record));
  }

  damage(damage: DamageFinding): void {
    if (this.showsDamage) this.row(damageLine(damage), NO_SOURCE, 0);
  }

  private row(line: Line, source: number, marks: number): void {
    const cells = this.paths.map((path, column) => {
      if (this.fields[column] === 'source') return source === NO_SOURCE ? undefined : sourceName(source);
      if (this.fields[column] === 'flags') return markNames(marks).join(' ') || undefined;
      return valueAt(line as unknown as Values, path);
    });
    this.onRow(cells, line, marks);
  }
}

/** JSON lines that have only these fields. */
export function fieldLinesPrinter(fields: readonly string[], write: Write): FindingSink {
  return new FieldRows(fields, (cells) =>
    write(`${toJson(Object.fromEntries(fields.map((field, index) => [field, cells[index]])))}\n`),
  );
}
