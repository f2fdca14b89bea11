import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { keptAsText } from '../../src/render/rows/spreadsheet.js';
import { block, join, record0, record2 } from '../support/bytes.js';
import { cli } from '../support/cli.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const TRAFFIC = 'samples/traffic.ast';

describe('decode -o', () => {
  test.each([
    ['a.jsonl', '{"type":"record"'],
    ['a.CSV', 'packet,block'],
    ['a.geojson', '{"type":"FeatureCollection"'],
    ['a.kml', '<?xml'],
    ['a.parquet', 'PAR1'],
    ['a.txt', 'TIME '],
  ])('%s starts with %s', (name, start) => {
    const { status, stdout, stderr } = cli(['decode', TRAFFIC, '-o', file(name)], { env: { FORCE_COLOR: '1' } });
    expect([status, stdout, readFileSync(file(name), 'latin1').slice(0, start.length)]).toEqual([0, '', start]);
    expect(stderr).not.toContain('warning:');
  });

  test('a run that fails leaves the old file, and nothing else', () => {
    const [old, before] = [file('old.csv', 'kept'), readdirSync(file(''))];
    expect(cli(['decode', TRAFFIC, 'no-such-file', '-o', old]).status).toBe(2);
    expect([readFileSync(old, 'utf8'), readdirSync(file(''))]).toEqual(['kept', before]);
  });

  test('an input is not overwritten', () => {
    const input = file('input.jsonl', readFileSync(TRAFFIC));
    expect(cli(['decode', input, '-o', input]).stderr).toContain('is also an input');
    expect(readFileSync(input)).toEqual(readFileSync(TRAFFIC));
  });
});

test.each([
  ['extract', 'x.csv', 'gets raw ASTERIX'],
  ['report', 'x.pdf', 'gets an HTML page'],
  ['decode', 'x.pcap', '`extract` writes a pcap'],
  ['decode', 'x.csv.gz', 'it is not compressed'],
])('%s -o %s is written, with a warning', (command, name, words) => {
  const { status, stderr } = cli([command, TRAFFIC, '-o', file(name)]);
  expect([status, existsSync(file(name))]).toEqual([0, true]);
  expect(stderr).toMatch(/^asterix021: warning: /);
  expect(stderr).toContain(words);
});

describe('--fields with a wildcard', () => {
  const input = join(block(record2({ I145: '0006' })), block(record2({ I090: '31 12', I200: '0c' })));
  const path = file('two.ast', input);
  const csv = (words, options?) => cli(['decode', '--format', 'CSV', ...words], options).stdout.split('\r\n');

  test('all has the fields of a file, those of its last record too', () => {
    expect(csv([path, '--fields', 'all'])[0]).toBe(
      'type,status,edition,block,offset,source,address,flightLevel,flags,I010.SAC,I010.SIC,I040.ATP,I040.ARC,I040.RC,I040.RAB,I080,' +
        'I090.NUCRNACV,I090.NUCPNIC,I090.NICBARO,I090.SIL,I090.NACP,I145,I200.ICF,I200.LNAV,I200.ME,I200.PS,I200.SS',
    );
  });

  test("an item's fields stand where it is named", () => {
    expect(csv([path, '--fields', 'block,I090.*,I145']).slice(1, 3)).toEqual(['1,1,8,,,,1.5', '2,1,8,0,0,9,']);
  });

  test('from a pipe, all has every field that is defined, or that the named edition has', () => {
    expect(csv(['--fields', 'all'], { input })[0]).toMatch(/,I030,.*,I250\.BDS1,.*,RE\.SGV\.GSS,/);
    expect(csv(['--fields', 'all', '--edition', '2.4'], { input })[0]).not.toContain('I030');
  });

  test('an item that is one value in old editions does not repeat its parts in new ones', () => {
    const mixed = file('mixed.ast', join(block(record0({ I010: '0109', I200: '03' })), input));
    expect(cli(['decode', mixed, '--fields', 'I200.*']).lines).toEqual([
      { I200: 3 },
      {},
      { 'I200.ICF': 0, 'I200.LNAV': 0, 'I200.ME': 0, 'I200.PS': 3, 'I200.SS': 0 },
    ]);
  });
});

describe('--decimal-comma', () => {
  const input = block(record2({ I080: '400E13', I070: '0053', I145: 'fffa', I073: '546040' }));

  test('has a mark, semicolons, commas, and text that stays text', () => {
    const fields = 'utc,address,squawk,flightLevel,I073,edition,status';
    expect(cli(['decode', '--decimal-comma', '--fields', fields], { input }).stdout).toBe(
      `\ufeff${fields.replaceAll(',', ';')}\r\n12:00:00.500;"=""400E13""";"=""0123""";-1,5;43200,5;"=""2.7""";ok\r\n`,
    );
  });

  test.each([
    ['MAR12', true],
    ['1/2', true],
    ['0000000000000040', true],
    ['7700', false],
    ['VLG12', false],
    ['1E5"&A1', false],
  ])('%s needs protecting: %s', (text, isWrapped) => {
    expect(keptAsText(text) !== text).toBe(isWrapped);
  });

  test('stats lists its targets as CSV', () => {
    const rows = (...words) => cli(['stats', '--targets', '--format', 'csv', ...words], { input }).stdout.split('\r\n');
    expect(rows()).toEqual([
      'address,addressType,callsigns,squawks,first,last,seconds,flights,reports,minFlightLevel,maxFlightLevel,longestGapSeconds,emergencies,advisories,flags',
      '400E13,,,0123,12:00:00.500,12:00:00.500,0,1,1,-1.5,-1.5,0,0,0,',
      '',
    ]);
    expect(rows('--decimal-comma')[1]).toContain(';1;1;-1,5;-1,5;');
  });
});
