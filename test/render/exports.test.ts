import { expect, test } from 'vitest';
import { csvCell } from '../../src/render/rows/csv.js';
import { block, join, record2, uint } from '../support/bytes.js';
import { cli } from '../support/cli.js';

test.each([
  ['=1+1', "'=1+1"],
  [' @SUM(A1)', "' @SUM(A1)"],
  ['-', "'-"],
  ['\t=1', '\\u0009=1'],
  ['a,"b"', '"a,""b"""'],
  [-12.5, '-12.5'],
  [{ A: 1 }, '"{""A"":1}"'],
])('the CSV cell for %j', (value, cell) => {
  expect(csvCell(value)).toBe(cell);
});

const input = join(
  block(record2({ I090: '31 72', I145: 'fffc', I250: '02 0000000000000040 0000000000000060' })),
  '150000',
);

test('CSV has a header, CRLF, and a row for damage', () => {
  expect(cli(['decode', '--format', 'csv'], { input }).stdout).toBe(
    'packet,block,offset,time,src,dst,address,callsign,squawk,timeOfDay,lat,lon,flightLevel,groundSpeedKt,trackDeg,status\r\n' +
      ',1,3,,,,ABCDEF,,,,,,-1,,,ok\r\n,2,36,,,,,,,,,,,,,error\r\n',
  );
});

test('--fields works for jsonl, csv and table', () => {
  const printed = (format) =>
    cli(['decode', '--fields', 'Address,lat,i090.nacp,items.I250.BDS1', '--format', format], { input }).stdout;
  expect(printed('jsonl')).toBe('{"address":"ABCDEF","I090.NACP":9,"I250.BDS1":[4,6]}\n');
  expect(printed('csv')).toBe('address,lat,I090.NACP,I250.BDS1\r\nABCDEF,,9,"[4,6]"\r\n');
  expect(printed('table')).toMatch(/^address +lat I090.NACP +I250.BDS1\nABCDEF +- 9 +\[4,6\]\n/);
});

const degrees = (value) => uint(Math.round((value * 2 ** 30) / 180), 4);
const fix = (seconds, lat, lon, I080 = 'ABCDEF') =>
  block(record2({ I080, I073: uint(seconds * 128, 3), I131: join(degrees(lat), degrees(lon)) }));
const features = (...blocks) => cli(['decode', '--format', 'geojson'], { input: join(blocks) }).json.features;
const near = (lines) => lines.map((line) => line.map((point) => point.map((value) => expect.closeTo(value, 6))));

test('GeoJSON has one feature a target, longitude first', () => {
  expect(features(fix(0, 45, 10), fix(1, 0, 0, '000001'), fix(10, 45, 10.01))).toMatchObject([
    {
      type: 'Feature',
      properties: { address: 'ABCDEF', positions: 2 },
      geometry: {
        type: 'LineString',
        coordinates: near([
          [
            [10, 45],
            [10.01, 45],
          ],
        ])[0],
      },
    },
    { properties: { address: '000001' }, geometry: { type: 'Point', coordinates: [0, 0] } },
  ]);
});

test.each([
  [
    'a long gap',
    [fix(0, 1, 1), fix(9, 1, 1.01), fix(99, 1, 1.1), fix(109, 1, 1.11)],
    [
      [
        [1, 1],
        [1.01, 1],
      ],
      [
        [1.1, 1],
        [1.11, 1],
      ],
    ],
  ],
  [
    'a wild position',
    [fix(0, 1, 1), fix(9, 1, 1.01), fix(10, 50, 50), fix(19, 1, 1.02), fix(29, 1, 1.03)],
    [
      [
        [1, 1],
        [1.01, 1],
      ],
      [
        [1.02, 1],
        [1.03, 1],
      ],
    ],
  ],
  [
    'the antimeridian',
    [fix(0, 1, 179.99), fix(30, 1.04, -179.97)],
    [
      [
        [179.99, 1],
        [180, 1.01],
      ],
      [
        [-180, 1.01],
        [-179.97, 1.04],
      ],
    ],
  ],
])('a track is split at %s', (_name, blocks, lines) => {
  expect(features(...blocks).map(({ geometry }) => geometry)).toEqual([
    { type: 'MultiLineString', coordinates: near(lines) },
  ]);
});
