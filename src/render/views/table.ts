/** One row a record. Widths are fixed beforehand, so the columns stay steady while rows stream. */

import { plural } from '../../codec/wording.js';
import type { FindingSink } from '../../records/findings.js';
import { markNames } from '../../records/marks.js';
import { type Cell, FieldRows } from '../fields.js';
import type { Line } from '../line.js';
import { clockTime, placeText, printable, type Terminal, type Write, wrap } from '../text.js';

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
const WIDTHS: Readonly<Record<string, number>> = { time: 30, src: 21, dst: 21, file: 24 };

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

function cellText(cell: Cell, { field, decimals, width }: Column): string {
  if (typeof cell !== 'number') return printable(typeof cell === 'object' ? JSON.stringify(cell) : (cell ?? '-'));
  if (field === 'timeOfDay') return clockTime(cell);
  if (decimals === undefined) return String(cell);
  const text = cell.toFixed(decimals);
  return text.length > width ? cell.toFixed(Math.max(0, decimals - (text.length - width))) : text;
}

export function tablePrinter(
  fields: readonly string[] | undefined,
  { palette, columns: width }: Terminal,
  write: Write,
): FindingSink {
  const columns = fields?.map(namedColumn) ?? fittingColumns(width);
  const pad = (text: string, column: Column): string =>
    column.decimals === undefined ? text.padEnd(column.width) : text.padStart(column.width);
  let heading = `${palette.heading(
    columns
      .map((column) => pad(column.title, column))
      .join(' ')
      .trimEnd(),
  )}\n`;

  const row = (cells: Cell[], line: Line): string => {
    if (line.type === 'damage')
      return palette.error(line.length > 0 ? `damage: ${plural(line.length, 'byte')}` : 'error');
    const texts = columns.map((column, index) => {
      const text = cellText(cells[index], column);
      const padded = index === columns.length - 1 && column.decimals === undefined ? text : pad(text, column);
      return column.field === 'status' ? palette[line.status](padded) : padded;
    });
    return texts.join(' ');
  };

  const roomAfterStatus = columns.slice(0, -1).reduce((room, column) => room - column.width - 1, width);
  const flagsText = ({ status }: Line, marks: number): string => {
    if (marks === 0 || fields) return '';
    const names = markNames(marks).join(' ');
    return `${status.length + 1 + names.length <= roomAfterStatus ? ' ' : '\n  ^ '}${palette.name(names)}`;
  };

  const onRow = (cells: Cell[], line: Line, marks: number): void => {
    write(`${heading}${row(cells, line)}${flagsText(line, marks)}\n`);
    heading = '';
    for (const { code, severity, offset, message } of line.problems ?? []) {
      const text = `^ ${code} at ${placeText({ ...line, block: 0, offset })}: ${printable(message)}`;
      wrap(text, width - 4).forEach((part, index) => {
        write(`${index === 0 ? '  ' : '    '}${palette[severity](part)}\n`);
      });
    }
  };
  return new FieldRows(
    columns.map(({ field }) => field),
    onRow,
    true,
  );
}
