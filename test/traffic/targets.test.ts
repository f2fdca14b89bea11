import { describe, expect, test } from 'vitest';
import { block, join, record2, uint } from '../support/bytes.js';
import { cli } from '../support/cli.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const [AB1, CD2] = ['042831820820', '0c4832820820'];
const at = (seconds, items = {}) => block(record2({ I073: uint(seconds * 128, 3), I130: '200000 000000', ...items }));
const during = (from, to, items?) => Array.from({ length: to - from }, (_, second) => at(from + second, items));
const stats = (blocks, ...words) =>
  cli(['stats', '--format', 'json', '--targets', ...words], { input: join(...blocks) }).json;
const tracks = (blocks) =>
  cli(['decode', '--format', 'geojson'], { input: join(...blocks) }).json.features.map(({ properties }) => properties);
const check = (blocks, ...words) => cli(['check', ...words], { input: join(...blocks) });

describe('identity', () => {
  test.each([
    ['another address type', '68', { addressType: 'anonymous' }],
    ['a simulated target', '09 20', { simulated: true }],
    ['a test target', '09 10', { test: true }],
  ])('%s with the same 24 bits is another target', (_name, I040, mark) => {
    const blocks = [1, 2, 3].flatMap((second) => [at(second), at(second, { I040, I130: '300000 000000' })]);
    expect(stats(blocks)).toMatchObject({
      targets: 2,
      problems: [],
      targetList: [{ reports: 3 }, { reports: 3, ...mark }],
    });
    expect(tracks(blocks)).toMatchObject([{ positions: 3 }, { positions: 3, ...mark }]);
  });

  test('a simulated target raises no emergency, and the table shows its flags', () => {
    const input = join(at(1, { I040: '09 33 10', I070: '0fc0' }), at(1, { I040: '09 40', I070: '0fc0' }));
    expect(cli(['decode', '--emergency'], { input }).lines).toMatchObject([{ block: 2 }]);
    expect(cli(['decode', '--format', 'table'], { input }).stdout).toMatch(
      /simulated test NOGO suspect\n.*ground emergency\n/s,
    );
    expect(cli(['decode', '--fields', 'flags'], { input }).lines[1]).toEqual({ flags: 'ground emergency' });
  });

  test('a garbled record raises no emergency, and the user is told that it was left out', () => {
    const input = block(record2({ I070: '0fc0' }), 'ff');
    const { lines, stderr } = cli(['decode', '--emergency'], { input });
    expect(lines).toEqual([]);
    expect(stderr).toContain('1 garbled record that seemed to show one had to be left out');
  });
});

describe('flights', () => {
  const named = (seconds, I170) => at(seconds, { I170, I130: undefined });
  const blocks = [during(0, 3), named(3, AB1), during(4, 6), named(6, CD2), during(7, 9), during(2000, 2008)];
  const times = (words, input?) =>
    cli(['decode', '--fields', 'timeOfDay', ...words], { input }).lines.map(({ timeOfDay }) => timeOfDay);

  test('--flight takes the whole flight from a file, and the rest of it from a pipe', () => {
    const path = file('flights.ast', join(...blocks));
    expect(times([path, '--flight', 'AB*'])).toEqual([0, 1, 2, 3, 4, 5]);
    expect(times([path, '--flight', 'CD*'])).toEqual([6, 7, 8]);
    expect(times(['--flight', 'AB*'], join(...blocks))).toEqual([3, 4, 5]);
  });

  test('--callsign takes only the records that carry it, and hints at --flight', () => {
    const { lines, stderr } = cli(['decode', '--callsign', 'AB*'], { input: join(...blocks) });
    expect(lines).toHaveLength(1);
    expect(stderr).toContain("--flight 'AB*'");
  });

  test('a track has a callsign that never came with a position', () => {
    expect(tracks(blocks.slice(0, 3))).toMatchObject([{ callsign: 'AB 1', positions: 5 }]);
  });

  test('a version that is sent once holds for the flight, and version 0 has no NACp', () => {
    const quality = { I090: '31 72' };
    const [source] = stats([
      at(0, { ...quality, I210: '12' }),
      during(1, 10, quality),
      during(10, 14, { I080: '000001', I090: '2f 00', I210: '02' }),
      during(14, 17, { I080: '000002', I090: '2c' }),
    ]).sources;
    const { nic, nucp, nacp, integrityOfUnknownVersion } = source;
    expect({ nic, nucp, nacp, integrityOfUnknownVersion }).toEqual({
      nic: { 8: 10 },
      nucp: { 7: 4 },
      nacp: { 9: 10 },
      integrityOfUnknownVersion: { 6: 3 },
    });
  });
});

describe('figures', () => {
  test('late copies are counted, and change no interval', () => {
    const blocks = during(0, 20).flatMap((report, second) => (second < 3 ? [report] : [report, at(second - 3)]));
    expect(stats(blocks).sources).toMatchObject([{ leftOut: { copies: 17 }, updateInterval: { count: 19, p999: 1 } }]);
  });

  test('a record that lacks a mandatory item counts, and one that is out of range does not', () => {
    const blocks = [during(0, 8, { I040: undefined, I090: undefined }), at(8, { I145: '7fff' })];
    expect(stats(blocks).sources).toMatchObject([{ leftOut: { untrusted: 1 }, updateInterval: { count: 7 } }]);
    expect(tracks(blocks)).toMatchObject([{ positions: 8 }]);
  });

  test("a source's outages are its own, whichever target is selected", () => {
    const blocks = [at(0, { I080: '000001' }), during(1, 40), at(40, { I080: '000001' }), during(100, 110)];
    expect(stats(blocks, '--address', '000001')).toMatchObject({
      selection: { filters: ['--address 000001'], records: 51, selected: 2 },
      sources: [{ outages: { count: 1, seconds: 60 } }],
    });
  });

  test.each([
    [['--from', '12:00'], 'runs from 00:00:00 to 00:00:09'],
    [['--bbox', '44,-1,46,1'], 'swapped'],
    [['--source', '9/9'], 'source 1/2'],
  ])('when %s selects nothing, check gives the reason and no all-clear', (words, reason) => {
    const { stdout, status } = check([during(0, 10)], ...words);
    expect([status, stdout.replaceAll('\n', ' ')]).toEqual([0, expect.stringContaining(reason)]);
    expect(stdout).not.toContain('No errors');
  });
});

describe('blame', () => {
  const sky = (isFaulty) =>
    Array.from({ length: 100 }, (_, index) =>
      at(index, { I080: uint(index % 20, 3).toString('hex'), I170: AB1, I020: isFaulty(index % 20) ? '07' : '03' }),
    );

  test('a fault of two aircraft in twenty is theirs, and they are named', () => {
    expect(check([sky((target) => target < 2)], '--format', 'json').json.problems).toMatchObject([
      {
        count: 10,
        targets: 2,
        blame: 'avionics',
        worstTargets: [{ address: '000000', callsign: 'AB 1', count: 5 }, { address: '000001' }],
        examples: [{ address: '000000', timeOfDay: 0 }, { address: '000001', timeOfDay: 1 }, {}],
      },
    ]);
  });

  test("a fault of them all is the station's", () => {
    expect(check([sky(() => true)], '--format', 'json').json.problems).toMatchObject([
      { targets: 20, blame: 'station' },
    ]);
  });
});
