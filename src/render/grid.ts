import Table from 'cli-table3';
import type { Terminal } from './text.js';

export type GridRow = readonly (string | { content: string; colSpan: number })[];

export interface GridOptions {
  head?: readonly string[];
  /** The indexes of the columns that are aligned right. */
  numeric?: readonly number[];
  /** The column that is wrapped if the table would be wider than the terminal. */
  flexible?: number;
}

/** cli-table3 takes time that grows with the square of the rows. */
const ROWS_AT_ONCE = 64;
const NARROWEST = 16;
const BORDERS =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid';
const NO_BOX = { ...Object.fromEntries(BORDERS.split(' ').map((border) => [border, ''])), middle: ' ' };

/** A boxed table. */
export function grid(
  rows: readonly GridRow[],
  { palette, columns }: Terminal,
  { head = [], numeric = [], flexible }: GridOptions = {},
): string {
  const widths = head.map((title) => title.length + 2);
  for (const row of rows) {
    row.forEach((cell, column) => {
      if (typeof cell !== 'string') return;
      const longest = Math.max(
        ...cell
          .replace(/\p{Cc}\[\d+m/gu, '')
          .split('\n')
          .map((line) => line.length),
      );
      widths[column] = Math.max(widths[column] ?? 0, longest + 2);
    });
  }
  const excess = widths.reduce((sum, width) => sum + width + 1, 1) - columns;
  if (flexible !== undefined && excess > 0)
    widths[flexible] = Math.max(Math.min(NARROWEST, widths[flexible]), widths[flexible] - excess);

  // With nothing to wrap, the box is what can go.
  const isBare = flexible === undefined && excess > 0;

  const lines: string[] = [];
  for (let first = 0; first === 0 || first < rows.length; first += ROWS_AT_ONCE) {
    const table = new Table({
      head: first === 0 ? head.map((title) => palette.heading(title)) : [],
      colWidths: isBare ? widths.map((width) => width - 2) : widths,
      chars: isBare ? NO_BOX : {},
      colAligns: widths.map((_, column) => (numeric.includes(column) ? 'right' : 'left')),
      wordWrap: true,
      style: { head: [], border: [], compact: true, ...(isBare && { 'padding-left': 0, 'padding-right': 0 }) },
    });
    table.push(
      ...rows.slice(first, first + ROWS_AT_ONCE).map((row) => row.map((cell, column) => fitted(cell, widths[column]))),
    );
    const isJoined = first > 0 && !isBare;
    if (isJoined) lines.pop();
    lines.push(
      ...table
        .toString()
        .split('\n')
        .slice(isJoined ? 1 : 0),
    );
  }
  return `${lines.join('\n')}\n`;
}

/** cli-table3 would cut a word that is wider than its column, and lose the rest. */
function fitted(cell: GridRow[number], width: number): GridRow[number] {
  if (typeof cell !== 'string' || cell.includes('\x1b')) return cell;
  return cell.replace(new RegExp(`\\S{${Math.max(1, width - 2)}}(?=\\S)`, 'g'), '$& ');
}
