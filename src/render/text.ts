/** Small pieces of text that the formats share. */

import { escapeCharacter, printable } from '../base/printable.js';
import type { Severity } from '../codec/problems.js';

export type Paint = (text: string) => string;
export type Palette = Record<Severity | 'ok' | 'heading' | 'name' | 'dim', Paint>;

const unpainted: Paint = (text) => text;
export const PLAIN: Palette = {
  error: unpainted,
  warning: unpainted,
  notice: unpainted,
  ok: unpainted,
  heading: unpainted,
  name: unpainted,
  dim: unpainted,
};

export interface Terminal {
  palette: Palette;
  columns: number;
}

export type Write = (text: string) => void;

/** JSON.stringify leaves the C1 controls and direction characters as they are. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeCharacter);
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function spacedHex(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let hex = start < end ? HEX_PAIRS[bytes[start]] : '';
  for (let index = start + 1; index < end; index++) hex += ` ${HEX_PAIRS[bytes[index]]}`;
  return hex;
}

/** Lines of at most `width` characters, but for words that are longer. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let start = 0;
  while (text.length - start > width) {
    const space = text.lastIndexOf(' ', start + width);
    const end = space > start ? space : text.indexOf(' ', start + 1);
    if (end < 0) break;
    lines.push(text.slice(start, end));
    start = end + 1;
  }
  lines.push(text.slice(start));
  return lines;
}

/** No line is broken between a number and its unit. */
const BEFORE_UNIT = /(?<=\d) (?=(s|ms|min|h|m|NM)\b)|(?<=\d min) (?=\d)/g;

/** Printable lines. If they are indented, those after the first are indented further. */
export function paragraph(text: string, columns: number, indent = 0, paint = unpainted): string[] {
  return wrap(printable(text).replace(BEFORE_UNIT, '\u00a0'), columns - (indent && indent + 2)).map(
    (line, index) => ' '.repeat(indent + (indent > 0 && index > 0 ? 2 : 0)) + paint(line.replaceAll('\u00a0', ' ')),
  );
}

/** As one word of a command line that can be pasted into a shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${printable(text).replaceAll("'", "'\\''")}'`;
}

/** Follows the heading of a finding that was not selected, but stands near one that was. */
export function contextNote({ isContext }: { isContext: boolean }): string {
  return isContext ? ' (context)' : '';
}
