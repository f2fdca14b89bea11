import { type Layout, perLayout } from '../../codec/editions.js';
import { columnReader } from '../../codec/field-reader.js';
import { BROKEN, OPAQUE } from '../../codec/scan/flags.js';
import type { Scanned } from '../../codec/scan/item-starts.js';
import { hasParts, pathsOf } from '../../codec/structure.js';
import type { RecordFinding } from '../../records/findings.js';
import type { OtherLine } from '../../records/line.js';
import { type Columns, showsDamage } from '../../select/columns.js';
import { cellOfLine, stepsTo } from '../../select/fields.js';
import type { TextBuffer } from '../text-buffer.js';
import { type CellWriter, carefulCell, type Notation } from './cells.js';
import { itemCell, pathsFor } from './item-cells.js';
import { keyCell, NUMBER_KEYS, readNumberKeys } from './key-cells.js';

/** The cells of a row, for any fields. The formats put them together. */
export class RowCells {
  private readonly fields: readonly string[];
  private readonly values: Float64Array;
  private readonly paths: string[];
  private readonly readItems: (record: Scanned) => Float64Array;
  private readonly hasNumberKeys: boolean;
  private readonly writersOf: (layout: Layout) => CellWriter[];
  private readonly carefulWriters: CellWriter[];
  private writers: CellWriter[] = [];
  private layout: Layout | undefined;
  private record!: RecordFinding;

  constructor(
    { fields, valuesOnly }: Columns,
    private readonly notation: Notation,
    private readonly out: TextBuffer,
  ) {
    this.fields = fields;
    const isOfItems = (field: string): boolean => stepsTo(field)[0] === 'items';
    this.paths = fields.filter((field) => isOfItems(field) && field !== 'items').flatMap(pathsFor);
    this.readItems = columnReader(this.paths);
    this.values = new Float64Array(NUMBER_KEYS.length + this.paths.length);
    this.hasNumberKeys = [...NUMBER_KEYS, 'utc'].some((key) => fields.includes(key));
    const ofKeys = fields.map((field) =>
      isOfItems(field) ? undefined : (notation.writerOf?.(field) ?? keyCell(field, notation)),
    );
    this.carefulWriters = fields.map(
      (field, column) => ofKeys[column] ?? carefulCell(field, notation, valuesOnly?.has(field) ?? false),
    );
    this.writersOf = perLayout((layout) =>
      fields.map((field, column) => {
        if (valuesOnly?.has(field) && hasParts(pathsOf(layout).get(field))) return () => {};
        return ofKeys[column] ?? itemCell(field, NUMBER_KEYS.length + this.paths.indexOf(field), layout, notation);
      }),
    );
  }

  get showsDamage(): boolean {
    return showsDamage(this.fields);
  }

  start(record: RecordFinding): void {
    const { values, paths } = this;
    this.record = record;
    if (this.hasNumberKeys) readNumberKeys(record, values);
    if (record.flags & (BROKEN | OPAQUE)) {
      this.writers = this.carefulWriters;
      this.layout = undefined;
      return;
    }
    if (record.layout !== this.layout) {
      this.layout = record.layout;
      this.writers = this.writersOf(record.layout);
    }
    if (paths.length === 0) return;
    const read = this.readItems(record);
    for (let index = 0; index < paths.length; index++) values[NUMBER_KEYS.length + index] = read[index];
  }

  write(column: number): void {
    this.out.reserve();
    this.writers[column](this.record, this.out, this.values);
  }

  ofLine(line: OtherLine): string[] {
    return this.fields.map((field) => this.notation.text(cellOfLine(line, field), field));
  }
}
