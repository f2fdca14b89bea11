import { PLACE_KEYS, VIEW_KEYS } from '../../codec/line-keys.js';
import type { DamageFinding, FindingSink, RecordFinding } from '../../records/findings.js';
import type { Cell } from '../../select/fields.js';
import { printable } from '../text.js';
import type { TextBuffer } from '../text-buffer.js';
import { RowCells } from './row-cells.js';

const [QUOTE, COMMA, RETURN, NEWLINE] = [34, 44, 13, 10];

export function defaultCsvFields(hasSeveralInputs: boolean): string[] {
  const rare = ['line', 'recordedTimeOfDay', !hasSeveralInputs && 'file'];
  return [...PLACE_KEYS.filter((key) => !rare.includes(key)), ...VIEW_KEYS, 'status'];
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

export function csvPrinter(fields: readonly string[], out: TextBuffer): FindingSink {
  const cells = new RowCells(fields, { quote: '', text: csvCell, adaptJson: quoteJson }, out);
  const endRow = (start: number): void => {
    // An empty line would be skipped by readers, so a lone empty cell is quoted.
    if (out.at === start) out.write('""');
    out.byte(RETURN);
    out.byte(NEWLINE);
    out.flushIfFull();
  };
  out.write(`${fields.join(',')}\r\n`);
  return {
    record(record: RecordFinding): void {
      const { at } = out;
      cells.start(record);
      for (let column = 0; column < fields.length; column++) {
        if (column > 0) out.byte(COMMA);
        cells.write(column);
      }
      endRow(at);
    },
    damage(damage: DamageFinding): void {
      if (!cells.showsDamage) return;
      const { at } = out;
      out.write(cells.ofDamage(damage).join(','));
      endRow(at);
    },
  };
}
