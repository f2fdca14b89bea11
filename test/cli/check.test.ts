import { expect, test } from 'vitest';
import { PROBLEMS } from '../../src/codec/problems.js';
import { block, record2 } from '../support/bytes.js';
import { cli } from '../support/cli.js';
import { frame, pcap } from '../support/packets.js';

const tooHigh = block(record2({ I145: '1771' }));
const reserved = block(record2({ I020: '07' }));

test('problems are grouped by code and source, with the first few shown', () => {
  const input = pcap(
    [...Array(5).fill(tooHigh), block(record2({ I145: '1771', I010: '0909' })), reserved].map((payload) =>
      frame(payload),
    ),
  );
  const { json, status } = cli(['check', '--format', 'json'], { input });
  expect([status, json.records, json.errors, json.warnings]).toEqual([1, 7, 6, 1]);
  expect(json.problems.map(({ code, source, count, examples }) => [code, source, count, examples.length])).toEqual([
    ['out-of-range', '1/2', 5, 3],
    ['out-of-range', '9/9', 1, 1],
    ['reserved-code', '1/2', 1, 1],
  ]);
  expect(json.problems[0].examples[0]).toMatchObject({
    packet: 1,
    offset: 95,
    hex: 'C11122010208ABCDEF301771',
    faultStart: 10,
    faultLength: 2,
  });
});

test('the faulty bytes are underlined', () => {
  expect(cli(['check'], { input: tooHigh }).stdout).toContain(`
           3 | c1 11 22 01 02 08 ab cd ef 30 17 71
             |                               ^^ ^^
`);
});

test.each([
  [0, reserved, []],
  [1, reserved, ['--fail-on', 'warning']],
  [0, reserved, ['--fail-on', 'warning', '--ignore', 'reserved-code']],
  [0, tooHigh, ['--ignore', 'spare-bits,out-of-range']],
  [2, tooHigh, ['--ignore', 'out-of-rang']],
])('the exit status is %i (%#)', (status, input, words) => {
  expect(cli(['check', ...words], { input }).status).toBe(status);
});

test.each(['I021/090', 'i090', '090', '90', '021_090'])('explain %s', (spelling) => {
  expect(cli(['explain', spelling]).stdout).toMatch(
    /^I021\/090 {2}Quality indicators\nEdition 2.7, FRN 17, mandatory.*│ 5-2 +│ NACP /s,
  );
});

test('explain knows REF, fields, old items and codes', () => {
  expect(cli(['explain', 'REF']).stdout).toContain('SGV.GSS');
  expect(cli(['explain', 'nacp']).stdout).toContain('9: error < 30 m');
  expect(cli(['explain', '030']).stdout).toContain('Edition 0.26');
  expect(cli(['explain', '130', '--edition', '0.26']).stdout).toContain('LSB 180/2^25°');
  expect(cli(['explain', 'tcp-gap']).stdout).toContain(PROBLEMS['tcp-gap'].summary);
  expect(cli(['explain']).stdout).toMatch(/I021\/400.*vendor-trailer/s);
  expect(cli(['explain', 'tcp-gab'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean tcp-gap?'),
  });
});
