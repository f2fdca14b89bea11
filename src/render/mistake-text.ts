import { printable } from '../base/printable.js';
import type { Mistake } from '../select/where/mistake.js';

/** Of a longer expression, only the part round the mistake is shown. */
const SHOWN_CHARACTERS = 72;

/** The expression, and under it the marks at its mistake. */
export function underlinedMistake(
  text: string,
  { stretch: { start, end } }: Mistake,
): [expression: string, marks: string] {
  const first = text.length > SHOWN_CHARACTERS ? Math.max(0, start - SHOWN_CHARACTERS / 2) : 0;
  const last = first + SHOWN_CHARACTERS;
  const shown = (from: number, to: number): string =>
    printable(text.slice(from, Math.min(to, last)).replace(/\s/g, ' '));
  const lead = first > 0 ? '...' : '';
  return [
    `${lead}${shown(first, last)}${text.length > last ? '...' : ''}`,
    ' '.repeat(lead.length + shown(first, start).length) + '^'.repeat(Math.max(1, shown(start, end).length)),
  ];
}
