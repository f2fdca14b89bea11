import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { blocksOf, codesOf } from '../support/analyse.js';
import { block, join, record2 } from '../support/bytes.js';
import { cli, shell, start } from '../support/cli.js';
import { frame, pcap } from '../support/packets.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const capture = file('ten.pcap', pcap(blocksOf(10).map((payload) => frame(payload))));
const packets = (words) =>
  cli(['decode', capture, ...words.split(' ')])
    .lines.map(({ packet, context }) => (context ? `(${packet})` : packet))
    .join(' ');

test.each([
  ['--packet 3', '3'],
  ['--packet 2-4,9', '2 3 4 9'],
  ['--packet 9-', '9 10'],
  ['--packet 5 --context 2', '(3) (4) 5 (6) (7)'],
  ['--packet 1,4,10 --context 1', '1 (2) (3) 4 (5) (9) 10'],
  ['--packet 3,8 --context 1 --limit 1', '(2) 3 (4)'],
])('%s', (words, expected) => {
  expect(packets(words)).toBe(expected);
});

test('--packet stops reading once it is passed', async () => {
  const run = start(['decode', '--packet', '2']);
  run.child.stdin.on('error', () => {});
  // The pipe is never closed.
  run.child.stdin.write(readFileSync('samples/traffic.pcap'));
  const { status, lines } = await run.exit;
  expect([status, lines.map(({ packet }) => packet)]).toEqual([0, [2]]);
});

test.each([
  [0, 3],
  [12, 3],
  [13, 13],
  [22, 13],
  [23, 23],
  [25, 23],
])('byte %i is in the line at offset %i', (offset, expected) => {
  const input = join(block(record2(), record2()), 'ffffff', block(record2()), block(record2()));
  expect(cli(['decode', '--offset', String(offset)], { input }).lines.map((line) => line.offset)).toEqual([expected]);
});

test('--code selects records, damage, and problems across records', () => {
  const codes = (list) => cli(['decode', 'samples/faults.pcap', '--code', list]).lines.flatMap(codesOf).sort();
  expect(codes('out-of-range,position-jump')).toEqual(['out-of-range', 'position-jump']);
  expect(codes('stray-bytes')).toEqual(['stray-bytes', 'stray-bytes', 'stray-bytes']);
});

test('--code selects by a notice', () => {
  const input = join(block(record2()), block(record2({ I080: '000001', I170: '000000000000' })));
  expect(cli(['decode', '--code', 'empty-callsign'], { input }).lines.map(({ address }) => address)).toEqual([
    '000001',
  ]);
});

test('lines of context encode like any other', () => {
  const { bytes } = shell(`asterix021 decode ${capture} --packet 2 --context 1 | asterix021 encode`);
  expect(bytes).toEqual(join(blocksOf(10).slice(0, 3)));
});

test.each([
  ['a capture', 'samples/faults.pcap'],
  [
    'a raw file',
    file("it's raw.ast", join(blocksOf(3), 'ffffff', blocksOf(3, { seed: 9 }), block(record2({ I145: '7fff' })))),
  ],
])('the command under each example of check shows its problem, in %s', (_name, path) => {
  const groups = cli(['check', path])
    .stdout.split('\n\n')
    .filter((group) => /^(error|warning)/.test(group));
  expect(groups.length).toBeGreaterThan(1);
  for (const group of groups) {
    const commands = [...group.matchAll(/^ +\$ (.*)/gm)];
    expect(commands.length).toBe(group.match(/-->/g).length);
    for (const [, command] of commands) expect(shell(command).stdout).toContain(/^\w+\[.*?\]/.exec(group)[0]);
  }
});

test('a file name alone gets the commands offered', () => {
  const { status, stderr } = cli(['samples/traffic.pcap']);
  expect([status, stderr.includes('asterix021 decode samples/traffic.pcap')]).toEqual([2, true]);
});

test.each([
  ['altitude', /I140 \(Geometric height\), I145/],
  ['mops', /Did you mean I210 \(MOPS version\)\?/],
  ['xyzzy', /"xyzzy". `asterix021 explain` lists them/],
])('explain %s offers what has that in its title, or nothing', (word, offer) => {
  expect(cli(['explain', word]).stderr).toMatch(offer);
});
