/** Writes the cells that come from a line's keys, rather than from its items. */

import { has } from '../../base/numbers.js';
import { remembered } from '../../base/remembered.js';
import { FORMS, spelt } from '../../records/forms.js';
import { BODY_KEYS, type Key } from '../../records/line-keys.js';
import type { Cell } from '../../select/fields.js';
import { type Prepared, prepare } from '../text-buffer.js';
import { type CellWriter, type Notation, valueWriter } from './cells.js';

/** Past this many texts of one column, they are made afresh. */
const MAX_TEXTS = 4096;

/** `index` is that of the key's number in the row, if its form has a writer of digits. */
export function keyCell(key: Key, index: number | undefined, notation: Notation): CellWriter {
  const { name, form, read } = key;
  if (index !== undefined) {
    const write = notation.writerOf?.(name) ?? valueWriter(form, notation);
    return ({ keyValues }, out) => {
      if (has(keyValues[index])) out.at = write(out.view, out.at, keyValues, index);
    };
  }
  const textOf = (raw: Cell): string => notation.text(spelt(raw, FORMS[form].spell), name);
  if (BODY_KEYS.includes(key))
    return ({ record }, out) => {
      const raw = read(record);
      if (raw !== undefined) out.write(textOf(raw));
    };
  // The other keys have few values, such as `status` and `src`. Encoding each once saves up to a fifth on CSV.
  const preparedOf = remembered((raw: Cell) => prepare(textOf(raw)), MAX_TEXTS);
  let lastRaw: Cell;
  let prepared: Prepared | undefined;
  return ({ record }, out) => {
    const raw = read(record);
    if (raw !== lastRaw || !prepared) prepared = preparedOf(raw);
    lastRaw = raw;
    out.add(prepared);
  };
}
