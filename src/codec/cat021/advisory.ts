/** The ACAS resolution advisory of I021/260, in words. Bits count from 1 at the top of its first octet. */
import { addressText, readBits } from '../values.js';

const FIRST_BITS: Readonly<Record<string, number>> = { ARA: 9, RAC: 23, TID: 31 };
const FIRST_ACAS_X_BIT = 16;

function bitsAt(bytes: Uint8Array, start: number): (first: number, count?: number) => number {
  return (first, count = 1) => readBits(bytes, 8 * start + first - 1, count);
}

/** `start` is the item's first octet. One that has ended is not active. */
export function isAdvisoryActive(bytes: Uint8Array, start: number): boolean {
  const bit = bitsAt(bytes, start);
  return (bit(9) === 1 || bit(28) === 1) && bit(27) === 0;
}

/** The meaning of the field with this name, which starts at `firstBit` of the bytes, where it takes other fields to tell. */
export function advisoryMeaning(name: string, bytes: Uint8Array, firstBit: number): string | undefined {
  if (!(name in FIRST_BITS)) return undefined;
  const bit = bitsAt(bytes, (firstBit - FIRST_BITS[name] + 1) / 8);
  if (name === 'ARA') return advisoryText(bit);
  if (name === 'TID') return threatText(bit);
  const banned = ['pass below', 'pass above', 'turn left', 'turn right'].filter((_, index) => bit(23 + index));
  return banned.length > 0 ? `do not ${banned.join(' or ')}` : 'none';
}

function advisoryText(bit: ReturnType<typeof bitsAt>): string {
  if (!bit(9)) return bit(28) ? 'advisories in different senses, against several threats' : 'no advisory is active';
  if (bit(FIRST_ACAS_X_BIT, 7) !== 0) return 'an advisory of ACAS X, whose bits are not decoded';
  const isDownward = bit(11) === 1;
  const order = bit(15) ? (isDownward ? 'descend' : 'climb') : `limit the rate of ${isDownward ? 'climb' : 'descent'}`;
  const details = [
    bit(12) && 'at an increased rate',
    bit(13) && 'sense reversed',
    bit(14) && "crossing the threat's level",
  ];
  return [`${bit(10) ? 'corrective' : 'preventive'}: ${order}`, ...details.filter(Boolean)].join(', ');
}

function threatText(bit: ReturnType<typeof bitsAt>): string | undefined {
  if (bit(29, 2) === 1) return `address ${addressText(bit(31, 24))}`;
  if (bit(29, 2) !== 2) return undefined;
  const [altitude, range, bearing] = [bit(31, 13), bit(44, 7), bit(51, 6)];
  return [
    altitudeText(altitude),
    range === 0 ? 'range unknown' : `range ${(range - 1) / 10} NM${range === 127 ? ' or more' : ''}`,
    bearing === 0 || bearing > 60 ? 'bearing unknown' : `bearing ${6 * (bearing - 1)} to ${6 * bearing}°`,
  ].join(', ');
}

/** The 13 bits of Mode S: C1 A1 C2 A2 C4 A4 M B1 Q B2 D2 B4 D4. With Q it counts 25 ft; without, it is Gillham's code. */
function altitudeText(code: number): string {
  const at = (...positions: number[]): number =>
    positions.reduce((value, position) => 2 * value + ((code >> (12 - position)) & 1), 0);
  const unknown = 'altitude unknown';
  if (code === 0 || at(6)) return unknown;
  if (at(8)) return `${25 * at(0, 1, 2, 3, 4, 5, 7, 9, 10, 11, 12) - 1000} ft`;
  const fromGray = (gray: number): number => (gray === 0 ? 0 : gray ^ fromGray(gray >> 1));
  const fiveHundreds = fromGray(at(10, 12, 1, 3, 5, 7, 9, 11));
  const step = [0, 1, 2, 3, 4, 0, 0, 5][fromGray(at(0, 2, 4))];
  return step === 0 ? unknown : `${500 * fiveHundreds + 100 * (fiveHundreds % 2 === 1 ? 6 - step : step) - 1300} ft`;
}
