/** Rows as a Parquet file with typed columns. Only one row group is in memory at a time. */

import type { ByteWriter, ParquetWriter, SchemaElement } from 'hyparquet-writer';
import type { ServiceLayout } from '../../codec/services.js';
import { hasParts } from '../../codec/structure.js';
import type { DamageFinding, FindingSink, RecordFinding } from '../../records/findings.js';
import type { FieldType } from '../../records/forms.js';
import { damageLine, type OtherLine, serviceLine } from '../../records/line.js';
import { namesOf, PLACE_KEYS } from '../../records/line-keys.js';
import { type Columns, showsDamage } from '../../select/columns.js';
import { type Cell, cellOf, cellOfLine, KEYS, nodesAt } from '../../select/fields.js';
import { type FieldValue, type TypedField, TypedFields } from '../../select/typed-fields.js';
import type { SelectionJson } from '../selection-text.js';
import { toJson } from '../text.js';
import type { WriteBytes } from '../text-buffer.js';

/** Bounds the memory of a row group. A cell is about eight bytes; a list or a long text counts as several. */
const CELLS_PER_GROUP = 2_000_000;
const MAX_ROWS_PER_GROUP = 131_072;

type Encoding = Omit<SchemaElement, 'name'>;

const TEXT: Encoding = { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
const ENCODINGS: Readonly<Record<FieldType, Encoding>> = {
  whole: { type: 'INT32' },
  number: { type: 'DOUBLE' },
  text: TEXT,
  moment: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MICROS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' },
  },
  parts: { type: 'BOOLEAN' },
};

interface Column {
  name: string;
  schema: SchemaElement[];
  ofRecord(record: RecordFinding): unknown;
  ofLine(line: OtherLine): unknown;
}

function typedColumn({ name, type, isList, ofRecord, ofLine }: TypedField): Column {
  // The numbers of a place count through the input, and so may pass 32 bits.
  const isCounter =
    type === 'whole' &&
    (namesOf(PLACE_KEYS).includes(name) || nodesAt(name).some((node) => node.kind === 'field' && node.bits > 31));
  const value: Encoding = { ...(isCounter ? { type: 'INT64' } : ENCODINGS[type]), repetition_type: 'OPTIONAL' };
  const schema: SchemaElement[] = isList
    ? [
        { name, converted_type: 'LIST', logical_type: { type: 'LIST' }, repetition_type: 'OPTIONAL', num_children: 1 },
        { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
        { ...value, name: 'element' },
      ]
    : [{ ...value, name }];
  if (value.type !== 'INT64') return { name, schema, ofRecord, ofLine };
  const wide = (number: FieldValue): unknown =>
    Array.isArray(number)
      ? number.map(wide)
      : typeof number === 'number'
        ? BigInt(isCounter ? number : Math.round(number * 1e6))
        : undefined;
  return { name, schema, ofRecord: (record) => wide(ofRecord(record)), ofLine: (line) => wide(ofLine(line)) };
}

/** What has parts is given as JSON. */
function jsonColumn({ name, ofRecord }: TypedField): Column {
  const text = (cell: Cell): string | undefined => (cell === undefined ? undefined : toJson(cell));
  return {
    name,
    schema: [{ ...TEXT, name, repetition_type: 'OPTIONAL' }],
    ofRecord: (record) => ofRecord(record) && text(cellOf(record, name)),
    ofLine: (line) => text(cellOfLine(line, name)),
  };
}

export class ParquetPrinter implements FindingSink {
  private readonly columns: Column[];
  private readonly showsDamage: boolean;
  private readonly bytes: ByteWriter;
  private readonly writer: ParquetWriter;
  private readonly metadata: { key: string; value: string }[] = [];
  /** By column. They are filled again for each row group. */
  private readonly values: unknown[][];
  private rows = 0;
  private cells = 0;

  /** The library is an ES module, which Node before 20.19 loads only by `import()`. */
  static async create(columns: Columns, writeBytes: WriteBytes): Promise<ParquetPrinter> {
    return new ParquetPrinter(await import('hyparquet-writer'), columns, writeBytes);
  }

  private constructor(
    library: typeof import('hyparquet-writer'),
    { fields, valuesOnly }: Columns,
    private readonly writeBytes: WriteBytes,
  ) {
    const typed = new TypedFields();
    const isJson = (field: string): boolean =>
      ['items', 'problems'].includes(field) || (!valuesOnly?.has(field) && nodesAt(field).some(hasParts));
    this.columns = fields.map((field) =>
      isJson(field) ? jsonColumn(typed.add(field, true)) : typedColumn(typed.add(field)),
    );
    this.showsDamage = showsDamage(fields);
    const rows = Math.min(MAX_ROWS_PER_GROUP, Math.ceil(CELLS_PER_GROUP / fields.length));
    this.values = fields.map(() => new Array(rows).fill(undefined));
    this.bytes = new library.ByteWriter();
    this.writer = new library.ParquetWriter({
      writer: this.bytes,
      schema: [{ name: 'root', num_children: fields.length }, ...this.columns.flatMap(({ schema }) => schema)],
      kvMetadata: this.metadata,
    });
  }

  record(record: RecordFinding): void {
    const { columns } = this;
    for (let column = 0; column < columns.length; column++) this.add(column, columns[column].ofRecord(record));
    this.endRow();
  }

  damage(damage: DamageFinding): void {
    if (this.showsDamage) this.addLine(damageLine(damage));
  }

  service(service: RecordFinding<ServiceLayout>): void {
    this.addLine(serviceLine(service));
  }

  /** Closes the file, whose metadata says what it rests on. */
  end(selection: SelectionJson | undefined): void {
    this.writeGroup();
    if (selection) this.metadata.push({ key: 'asterix021.selection', value: toJson(selection) });
    this.writer.finish();
    this.handOn();
  }

  private addLine(line: OtherLine): void {
    for (const [column, { ofLine }] of this.columns.entries()) this.add(column, ofLine(line));
    this.endRow();
  }

  private add(column: number, value: unknown): void {
    this.values[column][this.rows] = value;
    if (typeof value === 'string') this.cells += value.length >> 4;
    else if (Array.isArray(value)) this.cells += 4 * value.length;
  }

  private endRow(): void {
    this.cells += this.columns.length;
    if (++this.rows === this.values[0].length || this.cells >= CELLS_PER_GROUP) this.writeGroup();
  }

  private writeGroup(): void {
    const columnData = this.columns.map(({ name }, column) => ({
      name,
      data: this.values[column].slice(0, this.rows),
      // Readers skip row groups by these. For every column they would take a tenth of the time.
      statistics: KEYS.includes(name),
    }));
    // One page a column, as a row group is small.
    this.writer.write({ columnData, rowGroupSize: MAX_ROWS_PER_GROUP, pageSize: 0 });
    this.rows = 0;
    this.cells = 0;
    this.handOn();
  }

  /** The writer keeps its offset in the file apart from its index in the buffer, so that the buffer can be emptied. */
  private handOn(): void {
    this.writeBytes(this.bytes.getBytes().slice());
    this.bytes.index = 0;
  }
}
