/** Between a field's bits and its JSON value. */

import { remembered } from '../base/remembered.js';
import type { Content, Field, Quantity } from './definitions/nodes.js';

/** Reads up to 53 bits, counted from the top bit of `bytes[0]`. */
export function readBits(bytes: Uint8Array, firstBit: number, count: number): number {
  let index = Math.floor(firstBit / 8);
  let missing = count - (8 - (firstBit % 8));
  let value = bytes[index] & (0xff >> (firstBit % 8));
  if (missing <= 0) return value >> -missing;
  for (; missing >= 8; missing -= 8) value = value * 256 + bytes[++index];
  return missing === 0 ? value : value * (1 << missing) + (bytes[index + 1] >> (8 - missing));
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, '0'));

export function toHex(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let hex = '';
  for (let index = start; index < end; index++) hex += HEX_PAIRS[bytes[index]];
  return hex;
}

export function fromHex(hex: string): Uint8Array | undefined {
  if (hex.length % 2 !== 0 || /[^0-9a-f]/i.test(hex)) return undefined;
  return Uint8Array.from({ length: hex.length / 2 }, (_, index) =>
    Number.parseInt(hex.slice(2 * index, 2 * index + 2), 16),
  );
}

/** Rounds to 10 decimals, halves away from zero. Two steps of five keep every product exact. */
export function round10(value: number): number {
  const magnitude = Math.abs(value);
  const whole = Math.floor(magnitude);
  const scaled = (magnitude - whole) * 1e5;
  const high = Math.floor(scaled);
  const decimals = high * 1e5 + Math.round((scaled - high) * 1e5);
  if (decimals === 0) return Math.trunc(value) + 0;
  return (Math.sign(value) * (whole * 1e10 + decimals)) / 1e10;
}

export function applySign(raw: number, bits: number): number {
  return (raw << (32 - bits)) >> (32 - bits);
}

export function scale(steps: number, { lsb }: Quantity): number {
  return (steps * lsb[0]) / lsb[1];
}

/** The steps that the field's bits can hold. */
export function storableSteps(bits: number, signed: boolean): [min: number, max: number] {
  return signed ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1];
}

/** The steps that the specification allows, the escape value apart. */
export function legalSteps(bits: number, quantity: Quantity): [min: number, max: number] {
  const [lowest, highest] = storableSteps(bits, quantity.signed);
  const steps = (value: number): number => (value * quantity.lsb[1]) / quantity.lsb[0];
  const { min = -Infinity, max = Infinity, below = Infinity } = quantity;
  return [
    Math.max(lowest, Math.ceil(steps(min))),
    Math.min(highest, Math.floor(steps(max)), Math.ceil(steps(below)) - 1),
  ];
}

export function isLegal(steps: number, quantity: Quantity): boolean {
  const value = scale(steps, quantity);
  const { min = -Infinity, max = Infinity, below = Infinity } = quantity;
  return (value >= min && value <= max && value < below) || steps === quantity.escape;
}

export function withUnit(value: number | string, unit: string): string {
  return unit === '' || unit === '°' ? `${value}${unit}` : `${value} ${unit}`;
}

export function describeRange(bits: number, quantity: Quantity): string {
  const [min, max] = legalSteps(bits, quantity).map((steps) => round10(scale(steps, quantity)));
  const upper = quantity.below === undefined ? max : `under ${quantity.below}`;
  return withUnit(`${min} to ${upper}`, quantity.unit);
}

/** The scale of a field, if it has one. `selector` is the bit just before the field. */
export function quantityOf({ content }: Field, selector: number): Quantity | undefined {
  if (content.kind === 'switched') return content.options[selector];
  return content.kind === 'quantity' ? content : undefined;
}

export const ILLEGAL_CHARACTER = '?';

/** The ICAO six-bit alphabet, indexed by code. */
export const CALLSIGN_ALPHABET = '?ABCDEFGHIJKLMNOPQRSTUVWXYZ????? ???????????????0123456789??????';

export function callsignText(raw: number): string {
  if (raw === 0) return '';
  const halves = [Math.floor(raw / 2 ** 24), raw % 2 ** 24];
  let callsign = '';
  for (let index = 0; index < 8; index++)
    callsign += CALLSIGN_ALPHABET[(halves[index >> 2] >> (18 - 6 * (index & 3))) & 63];
  return callsign.trimEnd();
}

export function octalText(raw: number): string {
  return raw.toString(8).padStart(4, '0');
}

export function addressText(raw: number): string {
  return HEX_PAIRS[raw >> 16] + HEX_PAIRS[(raw >> 8) & 0xff] + HEX_PAIRS[raw & 0xff];
}

export function isReserved(content: Content, raw: number): boolean {
  if (content.kind === 'code') return content.meanings[raw] === undefined;
  return content.kind === 'integer' && raw > (content.highest ?? Infinity);
}

/** The codes that are not reserved, as in "0 to 2, 5". */
export const legalCodes: (content: Content) => string = remembered((content) => {
  if (content.kind !== 'code') return `0 to ${content.kind === 'integer' && content.highest}`;
  const codes = Object.keys(content.meanings).map(Number);
  const starts = codes.filter((code) => !codes.includes(code - 1));
  const ends = codes.filter((code) => !codes.includes(code + 1));
  return starts.map((start, run) => (start === ends[run] ? start : `${start} to ${ends[run]}`)).join(', ');
});

/** An angle whose bits go round exactly once. */
export function isFullCircle(bits: number, quantity: Quantity): boolean {
  return quantity.unit === '°' && !quantity.signed && scale(2 ** bits, quantity) === 360;
}

/** The JSON value of the field that starts at `bit`. */
export function fieldValue(field: Field, bytes: Uint8Array, bit: number): number | string {
  const { bits, content } = field;
  if (content.kind === 'hex') return toHex(bytes, bit / 8, (bit + bits) / 8);
  const raw = readBits(bytes, bit, bits);
  const quantity = quantityAt(field, bytes, bit);
  if (quantity) return round10(scale(quantity.signed ? applySign(raw, bits) : raw, quantity));
  return content.kind === 'octal' ? octalText(raw) : content.kind === 'callsign' ? callsignText(raw) : raw;
}

/** The scale of the field that starts at `bit`, if it has one. */
export function quantityAt(field: Field, bytes: Uint8Array, bit: number): Quantity | undefined {
  return quantityOf(field, field.content.kind === 'switched' ? readBits(bytes, bit - 1, 1) : 0);
}

/** What each code of a field stands for, if it has a short list of them. */
export function meaningsOf({ bits, content }: Field): Record<number, string> | undefined {
  if (content.kind === 'code') return { ...content.meanings };
  if (content.kind !== 'integer' || !content.meaning || bits > 4) return undefined;
  const entries = Array.from({ length: 2 ** bits }, (_, code) => [code, content.meaning?.(code, Number.NaN)]);
  return Object.fromEntries(entries.filter(([, meaning]) => meaning !== undefined && meaning !== 'not defined'));
}
