import { expect, test } from 'vitest';
import { decode, EncodeError, encode } from '../../src/index.js';
import { block, join, record2 } from '../support/bytes.js';

const items = {
  I010: { SAC: 1, SIC: 2 },
  I040: { ATP: 0, ARC: 1, RC: 0, RAB: 0 },
  I080: 'abcdef',
  I090: { NUCRNACV: 1, NUCPNIC: 8 },
};
const encoded = (lines, options?) => Buffer.from(encode(lines, options));

test.each([
  [{ I999: 1 }, 'I999: unknown key in edition 2.7'],
  [{ I130: { LAT: 1, LONG: 2 } }, 'I130.LONG: unknown key in edition 2.7; it has LAT, LON'],
  [{ I130: { LAT: 1 } }, 'I130.LON: is missing'],
  [{ I145: '300' }, 'I145: expected a number from -8192 to 8191.75 FL, found "300"'],
  [{ I145: 8192 }, 'found 8192'],
  [{ I145: null }, 'found null'],
  [{ I152: 360.01 }, 'I152: expected a number from 0 to 359.9945068359°'],
  [{ I015: -1 }, 'I015: expected a whole number from 0 to 255'],
  [{ I015: 1.5 }, 'found 1.5'],
  [{ I070: { MODE3A: 7700 } }, 'I070.MODE3A: expected a string of 4 octal digits'],
  [{ I080: '12345G' }, 'I080: expected a string of 6 hex digits'],
  [{ I170: 'lower' }, 'I170: expected a string of up to 8'],
  [{ I250: [{ BDSDATA: '00', BDS1: 1, BDS2: 0 }] }, 'I250[0].BDSDATA: expected a string of 14 hex digits'],
  [{ SP: 'ab'.repeat(255) }, 'SP: 255 octets do not fit'],
  [{ I090: { NUCRNACV: 1, NUCPNIC: 8, PIC: 1 } }, 'I090.NICBARO: is missing'],
  [{ I110: { TIS: { NAV: 0, NVB: 0, extra: '01' } } }, 'I110.TIS.extra: expected octets with FX'],
])('%j is refused', (change, message) => {
  const attempt = () => encode([{ items: { ...items, ...change } }]);
  expect(attempt).toThrow(EncodeError);
  expect(attempt).toThrow(message);
});

test('a quantity goes to the nearest step', () => {
  expect(encoded([{ items: { ...items, I145: -0.2 } }])).toEqual(block(record2({ I145: 'ffff' })));
});

test('an angle that rounds to 360° is 0°', () => {
  expect(encoded([{ items: { ...items, I152: 359.999 } }])).toEqual(block(record2({ I152: '0000' })));
});

test('neighbours with the same block share one', () => {
  const lines = [1, 1, 2, undefined, undefined].map((number) => ({ items, block: number }));
  expect(encoded(lines)).toEqual(join(block(record2(), record2()), Array(3).fill(block(record2()))));
});

test("a line's edition comes before the option's", () => {
  const surface = { ...items, I271: { POA: 0, CDTIS: 0, B2LOW: 0, RAS: 0, IDENT: 0, LW: 3 } };
  expect(encoded([{ items: surface }, { items: surface, edition: '2.4' }], { edition: '2.1' })).toEqual(
    join(block(record2({ I271: '0103' })), block(record2({ I271: '0130' }))),
  );
});

test.each([
  ['unknown extents', block(record2({ I090: '31 01 01 01 01 01 01 01 01 81 02' })), {}],
  ['RE that does not parse', block(record2({ RE: '03 80 01' })), {}],
  ['REF 1.4', block(record2({ RE: '04 24 50 80' })), { ref: '1.4' }],
  ['a record that breaks off', block(record2({ I145: '04b0' }), record2({ I170: '0428' })), {}],
  [
    'stray bytes, and LEN 0',
    join(block(record2()), 'ffeedd', block(record2()), '150000', record2(), block(record2())),
    {},
  ],
])('decoding and encoding keeps %s', (_name, bytes, options) => {
  expect(encoded(decode(bytes, { edition: '2.7', ...options }))).toEqual(bytes);
});

test('damage whose hex was cut is refused, not shortened', () => {
  expect(() => encode(decode(join(block(record2()), Buffer.alloc(2000))))).toThrow(
    'holds only 1024 of 2000 damaged bytes',
  );
});
