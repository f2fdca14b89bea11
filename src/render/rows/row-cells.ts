import { type Layout, perLayout } from '../../codec/editions.js';
import { columnReader } from '../../codec/field-reader.js';
import { BROKEN, OPAQUE } from '../../codec/scan/flags.js';
import type { Scanned } from '../../codec/scan/item-starts.js';
import { hasParts, pathsOf } from '../../codec/structure.js';
import type { FindingSink, RecordFinding } from '../../records/findings.js';
import { damageLine, type OtherLine, serviceLine } from '../../records/line.js';
import { KEY_BY_NAME } from '../../records/line-keys.js';
import { type Columns, showsDamage } from '../../select/columns.js';
import { cellOfLine } from '../../select/fields.js';
import { compileKeyRow, type KeyRow, VALUE_WRITERS } from '../json/key-row.js';
import type { TextBuffer } from '../text-buffer.js';
import type { CellWriter, Notation, Row } from './cells.js';
import { carefulCell, itemCell, pathsFor } from './item-cells.js';
import { keyCell } from './key-cells.js';

/** The cells of a row, for any fields. The formats put them together. */
export class RowCells implements Row {
  record!: RecordFinding;
  readonly keyValues: Float64Array;
  itemValues: Float64Array = new Float64Array(0);
  readonly fields: readonly string[];
  private readonly keyRow: KeyRow;
  private readonly readItems: ((record: Scanned) => Float64Array) | undefined;
  private readonly writersOf: (layout: Layout) => CellWriter[];
  private readonly carefulWriters: CellWriter[];
  private writers: CellWriter[] = [];

  constructor(
    { fields, valuesOnly }: Columns,
    private readonly notation: Notation,
    private readonly out: TextBuffer,
  ) {
    this.fields = fields;
    const paths = fields.filter((field) => !KEY_BY_NAME.has(field)).flatMap(pathsFor);
    this.readItems = paths.length > 0 ? columnReader(paths) : undefined;
    const keys = fields.map((field) => (field === 'items' ? undefined : KEY_BY_NAME.get(field)));
    this.keyRow = compileKeyRow(keys.flatMap((key) => (key && VALUE_WRITERS[key.form] ? key : [])));
    this.keyValues = new Float64Array(this.keyRow.size);
    const ofKeys = keys.map((key) => key && keyCell(key, this.keyRow.indexes.get(key), notation));
    this.carefulWriters = fields.map(
      (field, column) => ofKeys[column] ?? carefulCell(field, notation, valuesOnly?.has(field) ?? false),
    );
    this.writersOf = perLayout((layout) =>
      fields.map((field, column) => {
        if (valuesOnly?.has(field) && hasParts(pathsOf(layout).get(field))) return () => {};
        return ofKeys[column] ?? itemCell(field, paths.indexOf(field), layout, notation);
      }),
    );
  }

  start(record: RecordFinding): void {
    const needsReader = record.flags & (BROKEN | OPAQUE);
    this.record = record;
    this.keyRow.fill(record, this.keyValues, 0);
    this.writers = needsReader ? this.carefulWriters : this.writersOf(record.layout);
    if (this.readItems && !needsReader) this.itemValues = this.readItems(record);
  }

  startLine(line: OtherLine): void {
    this.writers = this.ofLine(line).map((text) => (_row, out) => out.write(text));
  }

  write(column: number): void {
    this.out.reserve();
    this.writers[column](this, this.out);
  }

  ofLine(line: OtherLine): string[] {
    return this.fields.map((field) => this.notation.text(cellOfLine(line, field), field));
  }
}

/** Calls `writeRow` for each finding that gets a row, once `cells` has been started on that finding. */
export function rowSink(cells: RowCells, writeRow: () => void): FindingSink {
  const writeLine = (line: OtherLine): void => {
    cells.startLine(line);
    writeRow();
  };
  return {
    record(record: RecordFinding): void {
      cells.start(record);
      writeRow();
    },
    damage: (damage) => showsDamage(cells.fields) && writeLine(damageLine(damage)),
    service: (service) => writeLine(serviceLine(service)),
  };
}
