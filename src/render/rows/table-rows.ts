import { printable } from '../../base/printable.js';
import type { RecordFinding, Status } from '../../records/findings.js';
import type { OtherLine } from '../../records/line.js';
import type { Columns } from '../../select/columns.js';
import type { Cell } from '../../select/fields.js';
import { writeClockTime, writeFixed } from '../json/digits.js';
import type { ValueWriter } from '../json/key-row.js';
import type { Palette } from '../text.js';
import type { TextBuffer } from '../text-buffer.js';
import { RowCells } from './row-cells.js';
import type { Column } from './table-columns.js';

const [SPACE, DASH] = [32, 45];

/** With fewer decimals if it would be too wide. */
function fixedWriter(width: number, decimals: number): ValueWriter {
  return (out, at, values, index) => {
    const end = writeFixed(out, at, values, index, decimals);
    return end - at > width ? writeFixed(out, at, values, index, Math.max(0, decimals - (end - at - width))) : end;
  };
}

/** Aligns the cells of a row under their titles. */
export class TableRows {
  readonly titles: string;
  private readonly cells: RowCells;

  constructor(
    private readonly columns: readonly Column[],
    valuesOnly: Columns['valuesOnly'],
    private readonly palette: Palette,
    private readonly out: TextBuffer,
  ) {
    this.titles = columns
      .map(({ title, width, decimals }) => (decimals === undefined ? title.padEnd(width) : title.padStart(width)))
      .join(' ')
      .trimEnd();
    this.cells = new RowCells(
      { valuesOnly, fields: columns.map(({ field }) => field) },
      { quote: '', text: (cell, field) => this.cellText(cell, field), writerOf: (field) => this.writerOf(field) },
      out,
    );
  }

  /** The line is left open. */
  write(record: RecordFinding): void {
    const { out, cells, columns } = this;
    cells.start(record);
    for (let column = 0; column < columns.length; column++) {
      if (column > 0) out.byte(SPACE);
      const { at } = out;
      cells.write(column);
      if (out.at === at) out.byte(DASH);
      const isRight = columns[column].decimals !== undefined;
      if (isRight || column < columns.length - 1) out.pad(at, columns[column].width, isRight);
    }
  }

  ofLine(line: OtherLine): string {
    const texts = this.cells.ofLine(line).map((text, column) => (text || '-').padEnd(this.columns[column].width));
    return texts.join(' ').trimEnd();
  }

  /** It is padded here, as its colours and its characters may take more bytes than columns. */
  private cellText(cell: Cell, field: string): string {
    if (cell === undefined) return '';
    const column = this.columns.findIndex((candidate) => candidate.field === field);
    const text = printable(typeof cell === 'object' ? JSON.stringify(cell) : String(cell));
    const padded = column < this.columns.length - 1 ? text.padEnd(this.columns[column].width) : text;
    return field === 'status' ? this.palette[cell as Status](padded) : padded;
  }

  private writerOf(field: string): ValueWriter | undefined {
    if (field === 'timeOfDay') return writeClockTime;
    const column = this.columns.find((candidate) => candidate.field === field);
    return column?.decimals === undefined ? undefined : fixedWriter(column.width, column.decimals);
  }
}
