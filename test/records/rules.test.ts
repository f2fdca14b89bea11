import { expect, test } from 'vitest';
import { analyse, codesOf, decodeOne, problemGroups } from '../support/analyse.js';
import { block, record0, record2 } from '../support/bytes.js';

const [VERSION_1, VERSION_2, VERSION_3] = ['0a', '12', '1a'];
const VALIDATED = '31 01 01 b1';
const TIME = '45f337';

test.each([
  ['out-of-range', 'I130.LAT', { I130: 'b60b61 000000', I073: TIME }],
  ['out-of-range', 'I131.LON', { I131: '00000000 40000000', I073: TIME }],
  ['out-of-range', 'I077', { I077: 'a8c000' }],
  ['out-of-range', 'I145', { I145: '1771' }],
  ['out-of-range', 'I140', { I140: '7ffe' }],
  ['out-of-range', 'I220.WD', { I220: '40 0000' }],
  ['out-of-range', 'I110.TID[0].ALT', { I110: '40 01 00 ff69 000000 000000 00 000000 0000' }],
  ['missing-item', 'I080', { I080: undefined }],
  ['missing-item', 'I010', { I010: undefined }],
  ['repetition-zero', 'I250', { I250: '00' }],
  ['explicit-length', 'SP', { SP: '00' }],
  ['explicit-length', 'RE', { RE: '01' }],
  ['item-overrun', 'SP', { SP: '09 00' }],
  ['item-overrun', 'I145', { I145: '' }],
  ['unknown-subfield', 'I220', { I220: '08' }],
  ['fspec-unused-frn', undefined, { 44: '00' }],
  ['ref-mismatch', 'RE', { RE: '05 80 0850 00' }],
  ['ref-mismatch', 'RE', { RE: '03 80 08' }],
  ['unknown-extent', 'I271', { I271: '01 11 80' }],
  ['reserved-code', 'I020', { I020: '07' }],
  ['reserved-code', 'I040.ATP', { I040: '80' }],
  ['reserved-code', 'I074.FSI', { I074: 'c0000000', I073: TIME }],
  ['reserved-code', 'I210.VN', { I210: '22' }],
  ['reserved-code', 'I090.NACP', { I090: '31 1e' }],
  ['reserved-code', 'I090.NUCRNACV', { I090: 'f0' }],
  ['reserved-code', 'I090.NUCPNIC', { I090: '3e' }],
  ['reserved-code', 'I090.NUCPNIC', { I090: '34', I210: '02' }],
  ['integrity-conflict', 'I090.NUCPNIC', { I090: '27 01 01 e0', I210: '02' }],
  ['impossible-value', 'RE.SH.SH', { RE: '04 40 07c0' }],
  ['illegal-character', 'I170', { I170: '040831 820820' }],
  ['position-without-time', 'I131', { I131: '00000000 00000000', I077: TIME }],
  ['velocity-without-time', 'I160', { I160: '0800 0000', I073: TIME }],
  ['precise-time-alone', 'I074', { I074: '00000000', I071: TIME }],
  ['time-precision', 'I074', { I074: '00000000', I073: TIME }],
  ['time-precision', 'I076', { I076: '5b800000', I075: TIME }],
  ['precise-time-alone', 'I076', { I076: '00000000', I072: TIME }],
  ['version-conflict', 'I148', { I148: '0190', I210: VERSION_2 }],
  ['version-conflict', 'I200.ICF', { I200: '80', I210: VERSION_3 }],
  ['version-conflict', 'I090.SRC', { I090: '31 01 01 b8', I210: VERSION_2 }],
  ['version-conflict', 'RE.STA.PS3', { RE: '04 04 01 80', I210: VERSION_2 }],
  ['integrity-conflict', 'I090.NUCPNIC', { I090: '31 01 01 a0', I210: VERSION_2 }],
  ['validation-conflict', 'I090.VD', { I090: `${VALIDATED} 25 02` }],
  ['validation-conflict', 'I090.VD', { I090: `${VALIDATED} 34` }],
  ['validation-conflict', 'I090.VALDISTP2', { I090: `${VALIDATED} 31 01 02` }],
  ['validation-conflict', 'I090.VALDISTQUALP1', { I090: `${VALIDATED} 35 03 01 02` }],
  ['mode-bits-conflict', 'I200.LNAV', { RE: '03 20 08', I200: '00' }],
  ['mode-bits-conflict', 'RE.NAV', { RE: '03 20 88', I200: '40' }],
  ['priority-conflict', 'I200.PS', { RE: '04 04 01 a0', I200: '08', I210: VERSION_3 }],
  ['priority-conflict', 'I200.PS', { I200: '04', I210: VERSION_3 }],
  ['advisory-missing', 'I008.RA', { I008: '80' }],
  ['advisory-missing', 'I250', { I250: '01 e2000000000000 61' }],
  ['advisory-type', 'I260.TYP', { I260: 'e1000000000000', I210: VERSION_2 }],
  ['x-pulse-conflict', 'RE.MES.XP.X5', { RE: '04 01 10 20' }],
  ['empty-status', 'I008', { I008: '00' }],
])('%s at %s', (code, path, items) => {
  const record = record2(items);
  const line = decodeOne(record);
  expect(line.problems.map((problem) => [problem.code, problem.path])).toEqual([[code, path]]);
  expect(line).toMatchObject({
    type: 'record',
    status: line.problems[0].severity,
    hex: record.toString('hex').toUpperCase(),
  });
});

test.each([
  ['both positions', { I130: '200000 e00000', I131: '10000000 f0000000', I073: TIME }],
  ['a version that the station does not support', { I200: '84', I210: '5a' }],
  ['NUCp 7 with PIC 11', { I090: '2f 01 01 b0', I210: '02' }],
  ['an advisory bit of version 1', { I008: '80', I210: VERSION_1 }],
  ['the upper limits', { I140: '5dc0', I145: '1770', I146: '0fa0', I148: '0fa0', I077: 'a8bfff' }],
  ['a height that is "greater than"', { I140: '7fff' }],
  ['a precise time in the second before', { I074: 'bfffffff', I073: '45f300' }],
  ['an all-zero extent, spare bits and no callsign', { I040: '01 01 00', I161: 'f001', I170: '000000000000' }],
  ['I021/148 from version 1', { I148: '0190', I210: VERSION_1 }],
  ['a version that the station does not support', { I210: '62' }],
  ['a validated position', { I090: `${VALIDATED} 37 03 05 07 08` }],
  ['REF 1.4 modes, which have no MFM', { RE: '03 20 80', I200: '00' }],
  ['a mapped priority', { RE: '04 04 01 a0', I200: '10', I210: VERSION_3 }],
  ['an advisory', { I008: '80', I260: 'e2000000000000', I210: VERSION_2 }],
])('%s is no fault', (_name, items) => {
  expect(decodeOne(record2(items))).toMatchObject({ status: 'ok' });
});

test('a message has the place, what was found and what was expected', () => {
  expect(decodeOne(record2({ I130: 'b60000 000000', I073: TIME })).problems).toEqual([
    {
      code: 'out-of-range',
      severity: 'error',
      offset: 9,
      path: 'I130.LAT',
      message: 'I021/130 LAT is -104.0625°; expected -90 to 90°',
    },
  ]);
});

test('what is readable is kept', () => {
  expect(decodeOne(record2({ I145: '04b0', I170: '0428' }))).toMatchObject({
    flightLevel: 300,
    items: { I080: 'ABCDEF', I145: 300 },
  });
  expect(decodeOne(record2({ I170: '040831 820820' })).callsign).toBe('A? 1');
  expect(decodeOne(record2({ I271: '01 11 81 02', I400: '07' })).items).toMatchObject({
    I271: { LW: 1, extra: '8102' },
    I400: 7,
  });
  expect(decodeOne(record2({ RE: '03 80 08', SP: '02 aa' })).items).toMatchObject({ RE: '8008', SP: 'AA' });
});

test.each([
  ['fspec-endless', 'ffffffffffffff 01 00'],
  ['fspec-endless', 'c1 01'],
  ['fspec-empty', '00 00'],
])('%s is bytes that are no record', (code, bytes) => {
  const { lines } = analyse(block(bytes), { edition: '2.7' });
  expect(lines.map((line) => [line.type, ...codesOf(line)])).toEqual([['damage', code]]);
});

test('mandatory items go by edition', () => {
  expect(decodeOne(record0({ I210: undefined }), '0.26').problems).toMatchObject([
    { code: 'missing-item', path: 'I210' },
  ]);
  expect(decodeOne(record0({ I130: '200000 e00000' }), '0.23').status).toBe('ok');
});

test('notices are counted once a record', () => {
  const groups = problemGroups(
    block(record2({ I040: '01 01 00', I161: 'f001', I070: 'f000', I170: '000000000000', I295: '00' })),
  );
  expect(groups.map(({ code, count }) => `${code} ${count}`).sort()).toEqual([
    'empty-callsign 1',
    'empty-extent 1',
    'empty-indicator 1',
    'spare-bits 1',
  ]);
});

test('every missing item is named, in the line and by check', () => {
  const record = record2({ I040: undefined, I090: undefined });
  expect(decodeOne(record).problems.map(({ path }) => path)).toEqual(['I040', 'I090']);
  expect(problemGroups(block(record), { edition: '2.7' })).toMatchObject([
    { count: 1, examples: [{ message: expect.stringMatching(/I021\/040.*I021\/090/) }] },
  ]);
});

test('PS3 is asked for only of a station that has shown edition 2.6 or later', () => {
  const emergency = (items?) => codesOf(analyse(block(record2({ I200: '04', I210: VERSION_3, ...items }))).lines[0]);
  expect([emergency(), emergency({ I040: '09 01 01 80' })]).toEqual([[], ['priority-conflict']]);
});
