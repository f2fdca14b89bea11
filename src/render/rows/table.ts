/** One row a record. Widths are fixed beforehand, so the columns stay steady while rows stream. */

import { sourceName } from '../../codec/structure.js';
import { plural } from '../../codec/wording.js';
import type { DamageFinding, FindingSink, RecordFinding, Status } from '../../records/findings.js';
import { damageLine, type LineProblem, lineProblems, type Place, placeOf, serviceLine } from '../../records/line.js';
import { markNames, marksOf } from '../../records/marks.js';
import type { ServiceFinding } from '../../records/services.js';
import type { Columns } from '../../select/columns.js';
import { type Cell, cellOfLine } from '../../select/fields.js';
import { writeClockTime, writeFixed } from '../json/digits.js';
import { serviceText } from '../service-text.js';
import { contextNote, placeText, printable, type Terminal, wrap } from '../text.js';
import { type Prepared, prepare, type TextBuffer } from '../text-buffer.js';
import { type CellWriter, valueCell } from './cells.js';
import { NUMBER_KEYS } from './key-cells.js';
import { RowCells } from './row-cells.js';

interface Column {
  field: string;
  title: string;
  width: number;
  /** Set for numbers, which are aligned right. */
  decimals?: number;
}

const COLUMNS: readonly Column[] = [
  { field: 'timeOfDay', title: 'TIME', width: 12 },
  { field: 'source', title: 'SOURCE', width: 7 },
  { field: 'address', title: 'ADDRESS', width: 7 },
  { field: 'callsign', title: 'CALLSIGN', width: 8 },
  { field: 'squawk', title: 'SQUAWK', width: 6 },
  { field: 'lat', title: 'LAT', width: 9, decimals: 5 },
  { field: 'lon', title: 'LON', width: 10, decimals: 5 },
  { field: 'flightLevel', title: 'FL', width: 6, decimals: 2 },
  { field: 'groundSpeedKt', title: 'KT', width: 4, decimals: 0 },
  { field: 'trackDeg', title: 'TRK', width: 3, decimals: 0 },
  { field: 'status', title: 'STATUS', width: 7 },
];

const [SPACE, DASH, NEWLINE] = [32, 45, 10];

const LEAST_USEFUL_FIRST = [
  'trackDeg',
  'source',
  'groundSpeedKt',
  'squawk',
  'lon',
  'lat',
  'flightLevel',
  'callsign',
  'timeOfDay',
];
const WIDTHS: Readonly<Record<string, number>> = { time: 30, utc: 12, src: 21, dst: 21, file: 24 };

function fittingColumns(width: number): readonly Column[] {
  let columns = COLUMNS;
  for (const field of LEAST_USEFUL_FIRST) {
    const fits = columns.reduce((sum, column) => sum + column.width + 1, -1) <= width;
    // Half a position is of no use.
    if (fits && field !== 'lat') break;
    columns = columns.filter((column) => column.field !== field);
  }
  return columns;
}

function namedColumn(field: string): Column {
  const usual = COLUMNS.find((column) => column.field === field);
  return { ...usual, field, title: field, width: Math.max(field.length, usual?.width ?? WIDTHS[field] ?? 15) };
}

/** With fewer decimals if it would be too wide. */
function fixedCell({ field, width, decimals = 0 }: Column): CellWriter {
  const index = (NUMBER_KEYS as readonly string[]).indexOf(field);
  return valueCell(index, (out, at, values) => {
    const end = writeFixed(out, at, values, index, decimals);
    return end - at > width ? writeFixed(out, at, values, index, Math.max(0, decimals - (end - at - width))) : end;
  });
}

export class TablePrinter implements FindingSink {
  private readonly columns: readonly Column[];
  private readonly cells: RowCells;
  private heading: string;
  /** The room for the status and the flags; undefined if the user chose the columns. */
  private readonly lastWidth: number | undefined;
  private readonly flagTexts = new Map<number, Prepared>();

  constructor(
    chosen: Columns | undefined,
    private readonly terminal: Terminal,
    private readonly out: TextBuffer,
  ) {
    const columns = chosen?.fields.map(namedColumn) ?? fittingColumns(terminal.columns);
    this.columns = columns;
    this.lastWidth = chosen
      ? undefined
      : columns.slice(0, -1).reduce((room, { width }) => room - width - 1, terminal.columns);
    const titles = columns.map(({ title, width, decimals }) =>
      decimals === undefined ? title.padEnd(width) : title.padStart(width),
    );
    this.heading = `${terminal.palette.heading(titles.join(' ').trimEnd())}\n`;
    this.cells = new RowCells(
      { ...chosen, fields: columns.map(({ field }) => field) },
      { quote: '', text: (cell, field) => this.cellText(cell, field), writerOf: (field) => this.writerOf(field) },
      out,
    );
  }

  record(record: RecordFinding): void {
    const { out, cells, columns } = this;
    this.startRow();
    cells.start(record);
    for (let column = 0; column < columns.length; column++) {
      if (column > 0) out.byte(SPACE);
      const { at } = out;
      cells.write(column);
      if (out.at === at) out.byte(DASH);
      const isRight = columns[column].decimals !== undefined;
      if (isRight || column < columns.length - 1) out.pad(at, columns[column].width, isRight);
    }
    if (this.lastWidth !== undefined) this.addFlags(record, this.lastWidth);
    if (record.isContext) out.write(this.terminal.palette.dim(contextNote(record)));
    out.byte(NEWLINE);
    if (record.status !== 'ok')
      this.addProblems(placeOf(record.block, record.start, undefined, record.file), lineProblems(record));
    out.flushIfFull();
  }

  damage(damage: DamageFinding): void {
    const line = damageLine(damage);
    this.startRow();
    this.out.write(
      `${this.terminal.palette.error(line.length > 0 ? `damage: ${plural(line.length, 'byte')}` : 'error')}${contextNote(damage)}\n`,
    );
    this.addProblems(line, line.problems);
    this.out.flushIfFull();
  }

  service(service: ServiceFinding): void {
    const line = serviceLine(service);
    const { out, columns, terminal } = this;
    this.startRow();
    if (this.lastWidth === undefined) {
      const texts = this.cells.ofLine(line).map((text, column) => (text || '-').padEnd(columns[column].width));
      out.write(`${texts.join(' ').trimEnd()}\n`);
    } else {
      const words = `${cellOfLine(line, 'utc') ?? '-'.padEnd(12)} ${sourceName(service.source)} ${serviceText(service)}`;
      out.write(
        `${wrap(words, terminal.columns - 2)
          .map((part) => terminal.palette.name(part))
          .join('\n  ')}\n`,
      );
    }
    this.addProblems(line, line.problems ?? []);
    out.flushIfFull();
  }

  private startRow(): void {
    if (this.heading) this.out.write(this.heading);
    this.heading = '';
  }

  /** It is padded here, as its colours and its characters may take more bytes than columns. */
  private cellText(cell: Cell, field: string): string {
    if (cell === undefined) return '';
    const column = this.columns.findIndex((candidate) => candidate.field === field);
    const text = printable(typeof cell === 'object' ? JSON.stringify(cell) : String(cell));
    const padded = column < this.columns.length - 1 ? text.padEnd(this.columns[column].width) : text;
    return field === 'status' ? this.terminal.palette[cell as Status](padded) : padded;
  }

  private writerOf(field: string): CellWriter | undefined {
    if (field === 'timeOfDay') return valueCell(NUMBER_KEYS.indexOf(field), writeClockTime);
    const column = this.columns.find((candidate) => candidate.field === field);
    return column?.decimals === undefined ? undefined : fixedCell(column);
  }

  private addFlags(record: RecordFinding, room: number): void {
    const marks = marksOf(record);
    if (marks === 0) return;
    const key = 16 * marks + record.status.length;
    if (!this.flagTexts.has(key)) {
      const names = markNames(marks).join(' ');
      const { palette, columns } = this.terminal;
      const text =
        record.status.length + 1 + names.length <= room
          ? ` ${palette.name(names)}`
          : wrap(names, columns - 4)
              .map((line) => `\n  ^ ${palette.name(line)}`)
              .join('');
      this.flagTexts.set(key, prepare(text));
    }
    this.out.add(this.flagTexts.get(key) as Prepared);
  }

  private addProblems({ file, line, packet }: Place, problems: readonly LineProblem[]): void {
    const { palette, columns } = this.terminal;
    for (const { code, severity, offset, message } of problems) {
      const parts = wrap(
        `^ ${code} at ${placeText({ file, line, packet, offset })}: ${printable(message)}`,
        columns - 4,
      );
      this.out.write(`  ${parts.map((part) => palette[severity](part)).join('\n    ')}\n`);
    }
  }
}
