/** Reads option values. One that makes no sense is refused with an example. */

import { InvalidArgumentError } from 'commander';
import { hostText, parseAddress } from '../../capture/addresses.js';
import { EDITIONS, type Edition, resolveEdition } from '../../codec/editions.js';
import { isProblemCode, PROBLEMS, type ProblemCode } from '../../codec/problems.js';
import { allPaths, normalisePath } from '../../codec/structure.js';
import { nearest } from '../../codec/suggest.js';
import { fieldNames, resolveField } from '../../render/fields.js';
import { parseIsoTime } from '../../render/text.js';
import type { Criteria, Moment } from '../../select/filters.js';

function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

function unknown(what: string, name: string, known: readonly string[]): never {
  throw new InvalidArgumentError(`There is no ${what} "${name}". Did you mean ${nearest(name, known)}?`);
}

/** Values are separated by commas, and the option may be repeated. */
export function listOf<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map((part) => parse(part.trim()))];
}

function decimal(text: string): number {
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text.trim()) ? Number(text) : Number.NaN;
}

export function wholeNumber(min: number, max: number, example: number): (text: string) => number {
  const range = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max
      ? Number(text)
      : refuse(`a whole number ${range}, like ${example}`);
}

export function seconds(text: string): number {
  // The longest that a timer can wait is 24 days.
  return decimal(text) > 0 && decimal(text) <= 2_000_000
    ? decimal(text)
    : refuse('seconds, over 0 and up to 2000000, like 60');
}

export function speed(text: string): number {
  return text === 'max'
    ? Infinity
    : decimal(text) > 0
      ? decimal(text)
      : refuse('a factor over 0, like 2 or 0.5, or max');
}

export function edition(text: string): Edition {
  return resolveEdition(text) ?? refuse(`one of ${EDITIONS.join(', ')}, or 1.0 to 2.0`);
}

export function editionOrAuto(text: string): Edition | 'auto' {
  return text === 'auto' ? text : edition(text);
}

export function host(text: string): string {
  return hostText(parseAddress(text) ?? refuse('an IP address, like 239.0.0.21 or 2001:db8::1'));
}

export function address(text: string): number {
  return /^(0x)?[0-9a-f]{1,6}$/i.test(text) ? Number.parseInt(text, 16) : refuse('six hex digits, like 34618A');
}

export function callsign(text: string): string {
  return /^[a-z0-9 *?]+$/i.test(text) && text.replaceAll('*', '').length <= 8
    ? text.toUpperCase()
    : refuse("up to eight letters and digits, with * or ? as wildcards, like 'VLG*'");
}

export function squawk(text: string): number {
  return /^[0-7]{4}$/.test(text) ? Number.parseInt(text, 8) : refuse('four octal digits, like 7700');
}

export function source(text: string): number {
  const [sac, sic] = (/^(\d{1,3})\/(\d{1,3})$/.exec(text) ?? []).slice(1).map(Number);
  return sac < 256 && sic < 256 ? sac * 256 + sic : refuse('SAC/SIC, each from 0 to 255, like 20/219');
}

export function levels(text: string): Criteria['fl'] {
  const ends = text.split(':');
  const [min, max] = ends.map((end, side) => (end === '' ? (side === 0 ? -Infinity : Infinity) : decimal(end)));
  const isRange = ends.length === 2 && text !== ':' && min <= max && min <= 1500;
  return isRange ? [min, max] : refuse('flight levels MIN:MAX, like 300:400, 300: or :100');
}

export function box(text: string): Criteria['bbox'] {
  const edges = text.split(',').map(decimal);
  const [west, south, east, north] = edges;
  const isBox =
    edges.length === 4 &&
    Math.abs(west) <= 180 &&
    Math.abs(east) <= 180 &&
    south >= -90 &&
    south <= north &&
    north <= 90;
  return isBox ? [west, south, east, north] : refuse('degrees W,S,E,N with S below N, like 1.5,41,2.5,41.6');
}

export function moment(text: string): Moment {
  const [, hours, minutes, rest = '0'] = /^(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?Z?$/i.exec(text) ?? [];
  const timeOfDay = (Number(hours) * 60 + Number(minutes)) * 60 + Number(rest);
  if (timeOfDay <= 86400) return { seconds: timeOfDay, isDate: false };
  const time =
    parseIsoTime(text) ??
    refuse('a UTC time of day, like 13:20 or 13:20:05.5, or an ISO time, like 2019-06-08T13:20:00Z');
  return { seconds: time.seconds + time.nanoseconds / 1e9, isDate: true };
}

export function item(text: string): string {
  const path = normalisePath(text);
  return allPaths().includes(path) ? path : unknown('item', text, allPaths());
}

export function field(text: string): string {
  return resolveField(text) ?? unknown('field', text, fieldNames());
}

export function problemCode(text: string): ProblemCode {
  return isProblemCode(text) ? text : unknown('problem code', text, Object.keys(PROBLEMS));
}
