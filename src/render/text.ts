/** Small pieces of text that the formats share. */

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

/** Shows control and direction characters as escapes, so that input cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, escapeCharacter);
}

/** JSON.stringify leaves the C1 controls and direction characters as they are. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeCharacter);
}

export function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function duration(seconds: number): string {
  if (seconds < 59.95) return `${Number(seconds.toFixed(1))} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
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

/** Where something is, as far as the input has such places. */
export function placeText(place: {
  file?: string;
  packet?: number;
  line?: number;
  block?: number;
  offset?: number;
}): string {
  const { file, packet, line, block, offset } = place;
  const text = `${file ? `, ${printable(file)}` : ''}${line ? `, line ${line}` : ''}${packet ? `, packet ${packet}` : ''}${block ? `, block ${block}` : ''}`;
  return (offset === undefined ? text : `${text}, offset ${offset}`).slice(2);
}

/** As one word of a command line that can be pasted into a shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${printable(text).replaceAll("'", "'\\''")}'`;
}

/** Follows the heading of a finding that was not selected, but stands near one that was. */
export function contextNote({ isContext }: { isContext: boolean }): string {
  return isContext ? ' (context)' : '';
}
