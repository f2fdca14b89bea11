import { PLACE_KEYS, VIEW_KEYS } from '../../codec/line-keys.js';
import type { FindingSink } from '../../records/findings.js';
import { type Cell, FieldRows } from '../fields.js';
import { printable, type Write } from '../text.js';

export function defaultCsvFields(hasSeveralInputs: boolean): string[] {
  const rare = ['line', 'recordedTimeOfDay', !hasSeveralInputs && 'file'];
  return [...PLACE_KEYS.filter((key) => !rare.includes(key)), ...VIEW_KEYS, 'status'];
}

/** RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function csvCell(cell: Cell): string {
  if (cell === undefined) return '';
  if (typeof cell === 'number') return String(cell);
  if (typeof cell === 'string' && /^\w[\w.:-]*$/.test(cell)) return cell;
  const text = printable(typeof cell === 'string' ? cell : JSON.stringify(cell)).replace(/^\s*[=+\-@＝＋－＠]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvPrinter(fields: readonly string[], write: Write): FindingSink {
  write(`${fields.join(',')}\r\n`);
  // An empty line would be skipped by readers, so a lone empty cell is quoted.
  return new FieldRows(fields, (cells) => write(`${cells.map(csvCell).join(',') || '""'}\r\n`));
}
