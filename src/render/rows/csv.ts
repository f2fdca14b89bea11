import { printable } from '../../base/printable.js';
import type { FindingSink } from '../../records/findings.js';
import { EVERYDAY_KEYS, namesOf, PLACE_KEYS } from '../../records/line-keys.js';
import type { Columns } from '../../select/columns.js';
import type { Cell } from '../../select/fields.js';
import type { TextBuffer } from '../text-buffer.js';
import { RowCells, rowSink } from './row-cells.js';
import { BYTE_ORDER_MARK, keptAsText, spreadsheetAdapter } from './spreadsheet.js';

const [QUOTE, RETURN, NEWLINE] = [34, 13, 10];

export function defaultCsvFields(hasSeveralInputs: boolean, hasDecimalComma: boolean): string[] {
  const rare = ['line', 'recordedTimeOfDay', !hasSeveralInputs && 'file'];
  return [
    ...namesOf(PLACE_KEYS).filter((key) => !rare.includes(key)),
    ...(hasDecimalComma ? ['utc'] : []),
    ...namesOf(EVERYDAY_KEYS),
    'status',
  ];
}

/** RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function csvCell(cell: Cell): string {
  if (cell === undefined) return '';
  if (typeof cell === 'number' || typeof cell === 'boolean') return String(cell);
  if (typeof cell === 'string' && /^\w[\w.:-]*$/.test(cell)) return cell;
  const text = printable(typeof cell === 'string' ? cell : JSON.stringify(cell)).replace(/^\s*[=+\-@＝＋－＠]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The same for JSON that has been written from `start` on. It has no control character, and starts with a bracket. */
function quoteJson(out: TextBuffer, start: number): void {
  let quotes = 0;
  for (let index = start; index < out.at; index++) if (out.bytes[index] === QUOTE) quotes++;
  // Only an empty object or array has none.
  if (quotes === 0) return;
  out.reserve(quotes);
  const { bytes, at } = out;
  out.at = at + quotes + 2;
  let to = out.at - 1;
  bytes[to--] = QUOTE;
  for (let from = at - 1; from >= start; from--) {
    const byte = bytes[from];
    bytes[to--] = byte;
    if (byte === QUOTE) bytes[to--] = QUOTE;
  }
  bytes[start] = QUOTE;
}

function header(names: readonly string[], hasDecimalComma: boolean): string {
  return hasDecimalComma ? `${BYTE_ORDER_MARK}${names.join(';')}\r\n` : `${names.join(',')}\r\n`;
}

/** A table that is at hand as a whole. */
export function csvText(names: readonly string[], rows: readonly Cell[][], hasDecimalComma: boolean): string {
  const european = (cell: Cell): string =>
    typeof cell === 'number' ? String(cell).replace('.', ',') : keptAsText(csvCell(cell));
  const rowText = (row: Cell[]): string =>
    `${hasDecimalComma ? row.map(european).join(';') : row.map(csvCell).join(',')}\r\n`;
  return header(names, hasDecimalComma) + rows.map(rowText).join('');
}

export function csvPrinter(columns: Columns, out: TextBuffer, hasDecimalComma = false): FindingSink {
  const { fields } = columns;
  const cells = new RowCells(columns, { quote: '', text: csvCell, adaptJson: quoteJson }, out);
  const separator = (hasDecimalComma ? ';' : ',').charCodeAt(0);
  const adapters = hasDecimalComma ? fields.map(spreadsheetAdapter) : undefined;
  const writeRow = (): void => {
    const { at } = out;
    for (let column = 0; column < fields.length; column++) {
      if (column > 0) out.byte(separator);
      const start = out.at;
      cells.write(column);
      adapters?.[column](out, start);
    }
    // An empty line would be skipped by readers, so a lone empty cell is quoted.
    if (out.at === at) out.write('""');
    out.byte(RETURN);
    out.byte(NEWLINE);
    out.flushIfFull();
  };
  out.write(header(fields, hasDecimalComma));
  return rowSink(cells, writeRow);
}
