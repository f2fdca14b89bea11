/**
 * Writes numbers and codes as ASCII, exactly as JSON.stringify would, without making strings. Each function takes
 * the index to write at and gives the next one. It may scribble on up to 8 bytes past that.
 */
import { CALLSIGN_ALPHABET, round10 } from '../../codec/values.js';
import { isoSeconds } from '../../records/time-text.js';

const [MINUS, POINT, ZERO, SPACE, COLON, ZULU] = [45, 46, 48, 32, 58, 90];
const POWERS_OF_TEN = [1, 10, 100, 1000, 10000, 100000];
const ZEROS = 0x30303030;

/** The four digits of each number below 10,000, as a little-endian word. */
const QUADS = new Int32Array(10000);
for (let high = 0; high < 100; high++) QUADS[high * 100] = ZEROS + Math.floor(high / 10) + ((high % 10) << 8);
for (let low = 1; low < 100; low++) {
  const digits = (QUADS[low * 100] - ZEROS) << 16;
  for (let quad = low; quad < 10000; quad += 100) QUADS[quad] = QUADS[quad - low] + digits;
}

const HEX_DIGITS = Uint8Array.from('0123456789ABCDEF', (digit) => digit.charCodeAt(0));
const CALLSIGN_CHARACTERS = Uint8Array.from(CALLSIGN_ALPHABET, (character) => character.charCodeAt(0));

export function writeAscii(out: DataView, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) out.setUint8(at + index, text.charCodeAt(index));
  return at + text.length;
}

/** It reads up to 3 bytes past the end of what it copies. */
export function writeCopy(out: DataView, at: number, from: DataView, start: number, length: number): number {
  for (let index = 0; index < length; index += 4) out.setInt32(at + index, from.getInt32(start + index, true), true);
  return at + length;
}

function writeBelow10000(out: DataView, at: number, value: number): number {
  const quad = QUADS[value];
  const leadingZeros = +(value < 1000) + +(value < 100) + +(value < 10);
  out.setInt32(at, quad >> (leadingZeros << 3), true);
  return at + 4 - leadingZeros;
}

/** From 0 to 2^31 - 1. */
export function writeUnsigned(out: DataView, at: number, value: number): number {
  if (value < 10000) return writeBelow10000(out, at, value);
  const high = (value / 10000) | 0;
  const next = high < 10000 ? writeBelow10000(out, at, high) : writeUnsigned(out, at, high);
  out.setInt32(next, QUADS[value - high * 10000], true);
  return next + 4;
}

/** Any whole number that is not negative. */
export function writeCount(out: DataView, at: number, value: number): number {
  if (value < 2 ** 31) return writeUnsigned(out, at, value | 0);
  const high = Math.floor(value / 10000);
  const next = writeCount(out, at, high);
  out.setInt32(next, QUADS[value - high * 10000], true);
  return next + 4;
}

function writeFive(out: DataView, at: number, value: number): void {
  const high = (value / 10) | 0;
  out.setInt32(at, QUADS[high], true);
  out.setUint8(at + 4, ZERO + value - high * 10);
}

/** Many records in a row fall in the same second, so its text is kept. */
const date = { seconds: Number.NaN, text: new DataView(new ArrayBuffer(24)) };

/** A capture time in ISO 8601. From `values[index]` on stand its seconds, nanoseconds and number of decimals. */
export function writeMoment(out: DataView, at: number, values: Float64Array, index: number): number {
  if (values[index] !== date.seconds) {
    date.seconds = values[index];
    writeAscii(date.text, 0, `${isoSeconds(date.seconds)}.`);
  }
  const fraction = writeCopy(out, at, date.text, 0, 20);
  const nanoseconds = values[index + 1] | 0;
  const decimals = values[index + 2] | 0;
  const high = (nanoseconds / 100000) | 0;
  out.setInt32(fraction, QUADS[high], true);
  writeFive(out, fraction + 4, nanoseconds - high * 100000);
  const end = decimals > 0 ? fraction + decimals : fraction - 1;
  out.setUint8(end, ZULU);
  return end + 1;
}

/** `scaled` / 10,000. */
export function writeTenThousandths(out: DataView, at: number, scaled: number): number {
  out.setUint8(at, MINUS);
  const magnitude = Math.abs(scaled) | 0;
  const whole = (magnitude / 10000) | 0;
  const next = writeUnsigned(out, at + (scaled >>> 31), whole);
  const quad = QUADS[magnitude - whole * 10000];
  out.setUint8(next, POINT);
  out.setInt32(next + 1, quad, true);
  return quad === ZEROS ? next : next + 5 - (Math.clz32(quad ^ ZEROS) >> 3);
}

/** `steps` / 10, for steps below 1,000: the ages of I021/295, of which a record has a dozen. */
export function writeTenths(out: DataView, at: number, steps: number): number {
  const quad = QUADS[steps];
  const isShort = +(steps < 100);
  out.setInt32(at, (((quad >> 8) & 0xffff) | (POINT << 16) | (quad & 0xff000000)) >> (isShort << 3), true);
  return at + 4 - isShort - (+(quad >> 24 === ZERO) << 1);
}

/** `steps` / 128, the unit of times of day. */
export function write128ths(out: DataView, at: number, steps: number): number {
  const next = writeUnsigned(out, at, steps >> 7);
  const decimals = (steps & 127) * 781250;
  const high = (decimals / 10000) | 0;
  out.setUint8(next, POINT);
  out.setInt32(next + 1, QUADS[high], true);
  out.setInt32(next + 5, QUADS[decimals - high * 10000], true);
  // Each factor of two in the steps saves one of the seven decimals.
  return decimals === 0 ? next : next + Math.clz32(steps & -steps) - 23;
}

/** `values[index]` rounded as by round10. It comes in an array because a double argument would be boxed. */
export function writeDecimal(out: DataView, at: number, values: Float64Array, index: number): number {
  const value = values[index];
  const magnitude = Math.abs(value);
  const whole = magnitude | 0;
  const scaled = (magnitude - whole) * 1e5;
  let high = scaled | 0;
  let low = ((scaled - high) * 1e5 + 0.5) | 0;
  if (low === 100000) {
    high++;
    low = 0;
  }
  // JSON has an exponent below 1e-6.
  if (high === 100000 || (magnitude < 2e-6 && magnitude > 0)) return writeAscii(out, at, String(round10(value)));
  out.setUint8(at, MINUS);
  const point = writeUnsigned(out, value < 0 ? at + 1 : at, whole);
  if ((high | low) === 0) return point;
  out.setUint8(point, POINT);
  writeFive(out, point + 1, high);
  writeFive(out, point + 6, low);
  let end = low === 0 ? point + 6 : point + 11;
  while (out.getUint8(end - 1) === ZERO) end--;
  return end;
}

/** The low `digits` hex digits of `value`. */
export function writeHex(out: DataView, at: number, value: number, digits: number): number {
  for (let digit = 0; digit < digits; digit++)
    out.setUint8(at + digit, HEX_DIGITS[(value >> (4 * (digits - 1 - digit))) & 15]);
  return at + digits;
}

export function writeHexBytes(out: DataView, at: number, bytes: Uint8Array, start: number, end: number): number {
  for (let index = start; index < end; index++)
    out.setUint16(at + 2 * (index - start), (HEX_DIGITS[bytes[index] >> 4] << 8) | HEX_DIGITS[bytes[index] & 15]);
  return at + 2 * (end - start);
}

export function writeOctal(out: DataView, at: number, code: number): number {
  out.setInt32(
    at,
    ZEROS + (code >> 9) + (((code >> 6) & 7) << 8) + (((code >> 3) & 7) << 16) + ((code & 7) << 24),
    true,
  );
  return at + 4;
}

function fourCharacters(half: number): number {
  const table = CALLSIGN_CHARACTERS;
  return (
    table[half >> 18] | (table[(half >> 12) & 63] << 8) | (table[(half >> 6) & 63] << 16) | (table[half & 63] << 24)
  );
}

/** The callsign's 48 bits come as two halves. */
export function writeCallsign(out: DataView, at: number, high: number, low: number): number {
  if ((high | low) === 0) return at;
  out.setInt32(at, fourCharacters(high), true);
  out.setInt32(at + 4, fourCharacters(low), true);
  let end = at + 8;
  while (end > at && out.getUint8(end - 1) === SPACE) end--;
  return end;
}

/** `values[index]` with so many decimals, five at most, as `toFixed` gives it. */
export function writeFixed(out: DataView, at: number, values: Float64Array, index: number, decimals: number): number {
  const value = values[index];
  const unit = POWERS_OF_TEN[decimals];
  const scaled = Math.round(Math.abs(value) * unit);
  const whole = (scaled / unit) | 0;
  out.setUint8(at, MINUS);
  const point = writeUnsigned(out, value < 0 ? at + 1 : at, whole);
  out.setUint8(point, POINT);
  writeFive(out, point + 1, ((scaled - whole * unit) * POWERS_OF_TEN[5 - decimals]) | 0);
  return decimals > 0 ? point + 1 + decimals : point;
}

/** `values[index]` seconds of a day as hours, minutes and seconds, to the millisecond below. */
export function writeClockTime(out: DataView, at: number, values: Float64Array, index: number): number {
  const seconds = values[index] | 0;
  out.setInt32(at, QUADS[(seconds / 3600) | 0] >> 16, true);
  out.setInt32(at + 3, QUADS[((seconds / 60) | 0) % 60] >> 16, true);
  out.setInt32(at + 6, QUADS[seconds % 60] >> 16, true);
  out.setInt32(at + 9, QUADS[((values[index] - seconds) * 1000) | 0] >> 8, true);
  out.setUint8(at + 2, COLON);
  out.setUint8(at + 5, COLON);
  out.setUint8(at + 8, POINT);
  return at + 12;
}
