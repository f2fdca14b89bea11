/** Worked out from the specifications' bit layouts, for what tshark cannot judge. */

import { describe, expect, test } from 'vitest';
import { layoutOf } from '../../src/codec/editions.js';
import { encodeRecord } from '../../src/codec/encoder.js';
import { readRecord } from '../../src/codec/reader.js';
import { decodeOne } from '../support/analyse.js';
import { record0, record2 } from '../support/bytes.js';

const filled = (VAL) => ({ EP: 1, VAL });
const unfilled = { EP: 0, VAL: 0 };

const ITEMS = [
  [
    '2.7',
    'I090',
    '57 b5 35 b9 37 ff 03 05 fe',
    {
      NUCRNACV: 2,
      NUCPNIC: 11,
      NICBARO: 1,
      SIL: 1,
      NACP: 10,
      SILS: 1,
      SDA: 2,
      GVA: 2,
      PIC: 11,
      SRC: 1,
      VALSTATE: filled(2),
      VD: 1,
      VQ: 1,
      VALDISTP1: 16256,
      VALDISTP2: 1,
      VALDISTQUALP1: 256,
      VALDISTQUALP2: 127,
    },
  ],
  [
    '2.7',
    'I040',
    '6b 01 41 ff 82',
    {
      ATP: 3,
      ARC: 1,
      RC: 0,
      RAB: 1,
      DCR: 0,
      GBS: 0,
      SIM: 0,
      TST: 0,
      SAA: 0,
      CL: 0,
      LLC: 1,
      IPC: 0,
      NOGO: 0,
      CPR: 0,
      LDPJ: 0,
      RCF: 0,
      TBC: filled(63),
      MBC: filled(1),
    },
  ],
  ['2.1', 'I271', '2b 0d', { POA: 1, CDTIS: 0, B2LOW: 1, RAS: 0, IDENT: 1, LW: 13 }],
  ['2.2', 'I271', '2b d0', { POA: 1, CDTIS: 0, B2LOW: 1, RAS: 0, IDENT: 1, LW: 13 }],
  ['2.1', 'I200', '96', { ICF: 1, LNAV: 0, PS: 5, SS: 2 }],
  ['2.2', 'I200', '61', { ICF: 0, LNAV: 1, ME: 1, PS: 0, SS: 1 }],
  ['2.7', 'I150', '0801', { IM: 0, AS: 0.1250610352 }],
  ['2.7', 'I150', '8334', { IM: 1, AS: 0.82 }],
  ['2.7', 'I165', '0200', { TAR: -16 }],
  ['2.7', 'I165', '03ff', { TAR: -0.03125 }],
  ['2.7', 'I131', 'e0000000 c0000000', { LAT: -90, LON: -180 }],
  ['2.7', 'I131', 'ffffffff 3fffffff', { LAT: -1.676e-7, LON: 179.9999998324 }],
  ['2.7', 'I074', 'bfffffff', { FSI: 2, TOMRP: 0.9999999991 }],
  ['2.7', 'I140', '7fff', 204793.75],
  ['2.7', 'I145', 'ffc4', -15],
  ['2.7', 'I146', 'dfcc', { SAS: 1, S: 2, ALT: -1300 }],
  ['2.7', 'I170', '042831 820820', 'AB 1'],
  ['2.7', 'I170', '000000 000000', ''],
  [
    '2.7',
    'I250',
    '02 0123456789abcd40 ffffffffffffff60',
    [
      { BDSDATA: '0123456789ABCD', BDS1: 4, BDS2: 0 },
      { BDSDATA: 'FFFFFFFFFFFFFF', BDS1: 6, BDS2: 0 },
    ],
  ],
  ['2.7', 'I295', '09 41 11 40 0d ff 01 03', { TI1: 1.3, SAL: 25.5, TI2: 0.1, SCC: 0.3 }],
  ['2.7', 'SP', '03 00ab', '00AB'],
  ['0.26', 'I130', 'ff000000 00800001', { LAT: -90, LON: 45.0000053644 }],
  ['0.24', 'I130', '00000001 fe000000', { LAT: 0.0000053644, LON: -180 }],
  ['0.23', 'I130', '200000 e00000', { LAT: 45, LON: -45 }],
  ['0.26', 'I090', '980f', { AC: 2, MN: 1, DC: 2, PA: 15 }],
  ['0.26', 'I070', 'afc1', { V: 1, G: 0, L: 1, MODE3A: '7701' }],
  ['0.26', 'I131', 'ff', 255],
  ['0.26', 'I155', '8000', -204800],
  ['0.26', 'I165', '41 88', { TI: 1, ROT: -15 }],
  ['0.26', 'I032', '01', 0.00390625],
  ['0.26', 'RE', '03 80ff', '80FF'],
];

const EXPANSIONS = [
  ['1.5', '04 80 0fff', { BPS: { BPS: 409.5 } }],
  ['1.5', '04 40 0dff', { SH: { HDR: 1, STAT: 1, SH: 359.296875 } }],
  ['1.5', '04 30 ac 9f', { NAV: { AP: 1, VN: 0, AH: 1, AM: 0, MFM: filled(1) }, GAO: 159 }],
  ['1.4', '04 24 50 80', { NAV: { AP: 0, VN: 1, AH: 0, AM: 1 }, STA: { ES: 1, UAT: 0 } }],
  ['1.5', '05 08 6fff fe', { SGV: { STP: 0, HTS: 1, HTT: 1, HRD: 0, GSS: 255.875, HGT: 357.1875 } }],
  ['1.5', '04 08 9002', { SGV: { STP: 1, HTS: 0, HTT: 0, HRD: 1, GSS: 0.125 } }],
  [
    '1.5',
    '08 04 6f ed d9 bb fb fc',
    {
      STA: {
        ES: 0,
        UAT: 1,
        RCE: filled(1),
        RRL: filled(1),
        PS3: filled(6),
        TPW: filled(2),
        TSI: filled(2),
        MUO: filled(1),
        RWC: unfilled,
        DAA: filled(1),
        DF17CA: filled(5),
        SVH: filled(3),
        CATC: filled(5),
        TAO: filled(31),
      },
    },
  ],
  ['1.5', '04 02 c000', { TNH: 270 }],
  [
    '1.5',
    '0e 01 fc a5 3fff0401 8fc0 31 1f 2053',
    {
      MES: {
        SUM: { M5: 1, ID: 0, DA: 1, M1: 0, M2: 0, M3: 1, MC: 0, PO: 1 },
        PNO: { PIN: 16383, NO: 1025 },
        EM1: { V: 1, L: 0, EM1: '7700' },
        XP: { XP: 1, X5: 1, XC: 0, X3: 0, X2: 0, X1: 1 },
        FOM: { FOM: 31 },
        M2: { V: 0, L: 1, MODE2: '0123' },
      },
    },
  ],
  ['none', '04 02 c000', '02C000'],
];

function expectBothWays(layout, name, hex, value) {
  const bytes = (layout.family === 0 ? record0 : record2)({ [name]: hex });
  const { items, end, problems } = readRecord(layout, bytes, 0, bytes.length);
  expect(items[name]).toEqual(value);
  expect([end, problems.filter(({ code }) => code !== 'empty-callsign')]).toEqual([bytes.length, []]);
  expect(Buffer.from(encodeRecord(layout, items))).toEqual(bytes);
}

test.each(ITEMS)('edition %s reads and writes %s as %s', (edition, name, hex, value) =>
  expectBothWays(layoutOf(edition), name, hex, value),
);
test.each(EXPANSIONS)('REF %s reads and writes %s', (ref, hex, value) =>
  expectBothWays(layoutOf('2.7', ref), 'RE', hex, value),
);

describe('the everyday view', () => {
  test('takes the finer position, and its time', () => {
    const line = decodeOne(
      record2({ I130: '200000 e00000', I131: '10000001 f0000000', I073: '000100', I071: '000080', I077: '000180' }),
    );
    expect(line).toMatchObject({ lat: 45.0000001676, lon: -45, timeOfDay: 1 });
  });

  test('falls back on any other time, and leaves out what is not there', () => {
    expect(decodeOne(record2({ I077: '000180', I170: '000000000000' }))).toEqual({
      type: 'record',
      status: 'ok',
      edition: '2.7',
      block: 1,
      offset: 3,
      address: 'ABCDEF',
      timeOfDay: 3,
      items: expect.any(Object),
    });
  });

  test('gives knots in every edition', () => {
    expect(decodeOne(record2({ I160: '0800 4000', I075: '000080' }))).toMatchObject({
      groundSpeedKt: 450,
      trackDeg: 90,
    });
    expect(decodeOne(record0({ I160: '0001 ffff' }), '0.26')).toMatchObject({ groundSpeedKt: 0.22, trackDeg: 359.99 });
  });

  test('uses the surface vector, and its direction only when that is valid', () => {
    expect(decodeOne(record2({ RE: '05 08 60c9 40' }))).toMatchObject({ groundSpeedKt: 12.5, trackDeg: 90 });
    expect(decodeOne(record2({ RE: '05 08 20c9 40' })).trackDeg).toBeUndefined();
  });
});
