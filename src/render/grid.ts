import Table from 'cli-table3';
import { type Terminal, wrap } from './text.js';

export type GridRow = readonly (string | { content: string; colSpan: number })[];

export interface GridOptions {
  head?: readonly string[];
  /** The indexes of the columns that are aligned right. */
  numeric?: readonly number[];
  /** The column that is wrapped if the table would be wider than the terminal. */
  flexible?: number;
  /** So many tables are drawn that each must be quick. */
  isOneOfMany?: boolean;
}

/** Widths include a space on either side. */
interface Frame {
  titles: string[];
  widths: number[];
  numeric: readonly number[];
  isBare: boolean;
}

/** cli-table3 takes time that grows with the square of the rows. */
const MAX_LIBRARY_LINES = 100;
const NARROWEST = 16;
const BORDERS =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid';
const NO_BOX = { ...Object.fromEntries(BORDERS.split(' ').map((border) => [border, ''])), middle: ' ' };

/** A boxed table. */
export function grid(
  rows: readonly GridRow[],
  { palette, columns }: Terminal,
  { head = [], numeric = [], flexible, isOneOfMany = false }: GridOptions = {},
): string {
  const widths = head.map((title) => title.length + 2);
  for (const row of rows)
    for (const [column, cell] of row.entries())
      for (const line of typeof cell === 'string' ? cell.split('\n') : [])
        widths[column] = Math.max(widths[column] ?? 0, visibleLength(line) + 2);
  const excess = widths.reduce((sum, width) => sum + width + 1, 1) - columns;
  if (flexible !== undefined && excess > 0)
    widths[flexible] = Math.max(Math.min(NARROWEST, widths[flexible]), widths[flexible] - excess);

  // With nothing to wrap, the box is what can go.
  const isBare = flexible === undefined && excess > 0;
  const frame = { titles: head.map((title) => palette.heading(title)), widths, numeric, isBare };
  const cells = rows.map((row) => row.map((cell, column) => fitted(cell, widths[column])));
  // Only the layouts of items have cells that span columns, and no input makes those longer.
  const lines = cells.every(isPlainRow) ? cells.flatMap((row) => linesOf(row, widths)) : undefined;
  const isLong = lines !== undefined && (isOneOfMany || lines.length > MAX_LIBRARY_LINES);
  return `${isLong ? paddedTable(lines, frame) : libraryTable(lines ?? cells, frame)}\n`;
}

function libraryTable(rows: readonly GridRow[], { titles, widths, numeric, isBare }: Frame): string {
  const table = new Table({
    head: titles,
    colWidths: isBare ? widths.map((width) => width - 2) : widths,
    chars: isBare ? NO_BOX : {},
    colAligns: widths.map((_, column) => (numeric.includes(column) ? 'right' : 'left')),
    wordWrap: true,
    style: { head: [], border: [], compact: true, ...(isBare && { 'padding-left': 0, 'padding-right': 0 }) },
  });
  for (const row of rows) table.push([...row]);
  return table.toString();
}

/** The same drawing, in a time that grows with the text alone. */
function paddedTable(lines: readonly string[][], { titles, widths, numeric, isBare }: Frame): string {
  const padded = (text: string, column: number): string => {
    const padding = ' '.repeat(Math.max(0, widths[column] - 2 - visibleLength(text)));
    return numeric.includes(column) ? padding + text : text + padding;
  };
  const drawn = (texts: string[]): string =>
    isBare ? texts.map(padded).join(' ') : `│ ${texts.map(padded).join(' │ ')} │`;
  const rule = ([left, joint, right]: string): string[] =>
    isBare ? [] : [left + widths.map((width) => '─'.repeat(width)).join(joint) + right];
  const heading = titles.length > 0 ? [drawn(titles), ...rule('├┼┤')] : [];
  return [...rule('┌┬┐'), ...heading, ...lines.map(drawn), ...rule('└┴┘')].join('\n');
}

function isPlainRow(row: GridRow): row is string[] {
  return row.every((cell) => typeof cell === 'string');
}

/** Makes each line a row of its own, as cli-table3's time for one cell grows with the cube of its height. */
function linesOf(row: readonly string[], widths: readonly number[]): string[][] {
  const cells = row.map((cell, column) =>
    cell
      .split('\n')
      .flatMap((line) => (visibleLength(line) > widths[column] - 2 ? wrap(line, widths[column] - 2) : line)),
  );
  const height = Math.max(...cells.map(({ length }) => length));
  return Array.from({ length: height }, (_, line) => cells.map((texts) => texts[line] ?? ''));
}

function visibleLength(text: string): number {
  return text.includes('\x1b') ? text.replace(/\p{Cc}\[\d+m/gu, '').length : text.length;
}

/** Breaks a word that is wider than its column. cli-table3 would cut it, and lose the rest. */
function fitted(cell: GridRow[number], width: number): GridRow[number] {
  if (typeof cell !== 'string' || cell.length <= width - 2 || cell.includes('\x1b')) return cell;
  return cell.replace(new RegExp(`\\S{${Math.max(1, width - 2)}}(?=\\S)`, 'g'), '$& ');
}
