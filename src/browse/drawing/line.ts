/** Lines of styled text, of an exact width. */

import terminalKit from 'terminal-kit';
import { printable } from '../../base/printable.js';
import type { Severity } from '../../codec/problems.js';
import type { Palette } from '../../render/text.js';

export interface Piece {
  text: string;
  tone?: keyof Palette;
  isInverse?: boolean;
}

export type ScreenLine = Piece[];

/** The columns that it takes on the screen. */
export function displayWidth(text: string): number {
  return terminalKit.stringWidth(printable(text));
}

/** Cuts or pads the line to the width. All that is drawn passes here, so no text can steer the terminal. */
export function fitted(line: ScreenLine, width: number, padding: Piece = { text: ' ' }): ScreenLine {
  const pieces: ScreenLine = [];
  const isCut = line.reduce((sum, { text }) => sum + displayWidth(text), 0) > width;
  let room = isCut ? width - 1 : width;
  for (const piece of line) {
    const whole = printable(piece.text);
    const text = displayWidth(whole) > room ? terminalKit.truncateString(whole, room) : whole;
    pieces.push({ ...piece, text });
    room -= displayWidth(text);
    if (text !== whole) break;
  }
  if (isCut) pieces.push({ ...pieces[pieces.length - 1], text: '…' });
  return [...pieces, { ...padding, text: padding.text.repeat(Math.max(0, room)) }];
}

/** A rule with words in it. That of the pane with the focus is double, which shows without colour too. */
export function heading(words: ScreenLine, width: number, hasFocus: boolean): ScreenLine {
  const rule: Piece = hasFocus ? { text: '═', tone: 'heading' } : { text: '─', tone: 'dim' };
  return fitted([rule, { text: ' ' }, ...words, { text: ' ' }], width, rule);
}

const MARKS: Readonly<Record<Severity | 'ok', string>> = { error: 'E', warning: 'W', notice: 'i', ok: ' ' };

export interface RowMarks {
  status?: Severity | 'ok';
  isCursor: boolean;
  hasFocus: boolean;
  /** It goes on from the row above, which has the marks. */
  isContinued?: boolean;
}

/** A row of a pane, after the marks of the cursor and of a problem. The cursor's row is inverse where the focus is. */
export function markedRow(line: ScreenLine, width: number, marks: RowMarks): ScreenLine {
  const { status = 'ok', isCursor, hasFocus, isContinued } = marks;
  const gutter: ScreenLine = [
    { text: isCursor && !isContinued ? '>' : ' ', tone: 'heading' },
    { text: isContinued ? ' ' : MARKS[status], tone: status },
  ];
  const row = fitted([...gutter, ...line], width);
  if (!isCursor) return row;
  if (!hasFocus) return row.map((piece) => ({ ...piece, tone: piece.tone ?? 'heading' }));
  return row.map(({ text }) => ({ text, tone: status === 'ok' ? undefined : status, isInverse: true }));
}
