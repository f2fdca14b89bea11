/** Small pieces of text that the formats share. */

import type { Origin } from '../capture/payload.js';
import { SECONDS_PER_DAY } from '../codec/definitions/common.js';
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

let lastIso = { seconds: Number.NaN, text: '' };

/** Many records in a row fall in the same second. */
export function isoSeconds(seconds: number): string {
  if (seconds !== lastIso.seconds) lastIso = { seconds, text: new Date(seconds * 1000).toISOString().slice(0, 19) };
  return lastIso.text;
}

export function isoTime({
  seconds,
  nanoseconds,
  timeDigits,
}: Pick<Origin, 'seconds' | 'nanoseconds' | 'timeDigits'>): string {
  const fraction = String(nanoseconds).padStart(9, '0').slice(0, timeDigits);
  return `${isoSeconds(seconds)}${fraction && '.'}${fraction}Z`;
}

/** Hours, minutes and seconds. A time of 24 h or more is shown as it is. */
export function clockTime(seconds: number, decimals = 3): string {
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  const fraction = String(Math.round(seconds * 1e6) % 1e6)
    .padStart(6, '0')
    .slice(0, decimals);
  return `${two(seconds / 3600)}:${two((seconds / 60) % 60)}:${two(seconds % 60)}${fraction && '.'}${fraction}`;
}

export function timeOfDayOf(seconds: number): number {
  return ((seconds % SECONDS_PER_DAY) + SECONDS_PER_DAY) % SECONDS_PER_DAY;
}

export function duration(seconds: number): string {
  if (seconds < 59.95) return `${Number(seconds.toFixed(1))} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

export function categoryName(category: number): string {
  return `CAT${String(category).padStart(3, '0')}`;
}

export function spacedHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}

/** Lines of at most `width` characters, but for words that are longer. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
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
  const parts = [
    file && printable(file),
    line && `line ${line}`,
    packet && `packet ${packet}`,
    block && `block ${block}`,
  ];
  return [...parts, offset !== undefined && `offset ${offset}`].filter(Boolean).join(', ');
}

/** Reads an ISO 8601 date, with or without a time. With no zone it is UTC. */
export function parseIsoTime(text: string): Pick<Origin, 'seconds' | 'nanoseconds' | 'timeDigits'> | undefined {
  const [, date, time = '00:00', fraction = '', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.(\d{1,9}))?(Z|[+-]\d\d:?\d\d)?)?$/i.exec(text) ?? [];
  const seconds = Date.parse(`${date}T${time}${zone.toUpperCase()}`) / 1000;
  // Date.parse turns 30 February into a day in March.
  if (Number.isNaN(seconds) || !isoSeconds(Date.parse(date) / 1000).startsWith(date)) return undefined;
  return { seconds, nanoseconds: Number(fraction.padEnd(9, '0')), timeDigits: fraction.length };
}
