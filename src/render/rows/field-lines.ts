import type { FindingSink } from '../../records/findings.js';
import type { Columns } from '../../select/columns.js';
import { toJson } from '../text.js';
import { prepare, type TextBuffer } from '../text-buffer.js';
import type { Notation } from './cells.js';
import { RowCells, rowSink } from './row-cells.js';

const [OPENING, CLOSING, COMMA, NEWLINE] = [123, 125, 44, 10];

const JSON_NOTATION: Notation = { quote: '"', text: (cell) => (cell === undefined ? '' : toJson(cell)) };

/** JSON lines that have only these fields. */
export function fieldLinesPrinter(columns: Columns, out: TextBuffer): FindingSink {
  const { fields } = columns;
  const cells = new RowCells(columns, JSON_NOTATION, out);
  const keys = fields.map((field) => prepare(`"${field}":`));
  return rowSink(cells, () => {
    out.byte(OPENING);
    const first = out.at;
    for (let column = 0; column < keys.length; column++) {
      const start = out.at;
      out.add(keys[column]);
      cells.write(column);
      if (out.at === start + keys[column].length) out.at = start;
      else out.byte(COMMA);
    }
    if (out.at > first) out.at--;
    out.byte(CLOSING);
    out.byte(NEWLINE);
    out.flushIfFull();
  });
}
