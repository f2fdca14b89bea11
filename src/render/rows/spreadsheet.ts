/** CSV that a European Excel opens by double click: semicolons, decimal commas, and no text taken for something else. */

import { TypedFields } from '../../select/typed-fields.js';
import type { TextBuffer } from '../text-buffer.js';

/** Without it, Excel takes the file for the system's own code page. */
export const BYTE_ORDER_MARK = '\ufeff';

const [QUOTE, POINT, COMMA] = [34, 46, 44];
const MONTH =
  '(JAN|FE[BV]|M[AR][RTZIYJG]|A[PVB]R|JU[NL]|GIU|LUG|A[UG][GO]|SE[PT]|O[CKTU]T|NOV|D[EI][CZ]|ENE|GEN)[A-Z]*';

/** A number that would lose its zeros or digits, one with an exponent, or a date. Nothing here needs escaping. */
const CONVERTED = new RegExp(String.raw`^(0\d+|\d{12,}|\d+E\d+|\d+[./]\d+|\d* ?${MONTH} ?\d+|\d+ ?${MONTH})$`);
/** Excel's limit for a text in a formula. */
const LONGEST_CONSTANT = 255;

/** A cell is kept as text by a formula that is just that text. */
export function keptAsText(cell: string): string {
  return cell.length <= LONGEST_CONSTANT && CONVERTED.test(cell) ? `"=""${cell}"""` : cell;
}

/** Reworks a cell of the field that has been written from `start` on. */
export function spreadsheetAdapter(field: string): (out: TextBuffer, start: number) => void {
  const { type, isList } = new TypedFields().add(field);
  if (type === 'number' && !isList)
    return ({ bytes, at }, start) => {
      // JSON stands here if the record's edition has parts in place of the number.
      for (let index = start; index < at && bytes[start] !== QUOTE; index++)
        if (bytes[index] === POINT) bytes[index] = COMMA;
    };
  if (type !== 'text') return () => {};
  return (out, start) => {
    if (out.at === start) return;
    const cell = out.bytes.toString('latin1', start, out.at);
    const kept = keptAsText(cell);
    if (kept === cell) return;
    out.at = start;
    out.write(kept);
  };
}
