import { expect, test } from 'vitest';
import { analyse, blocksOf, codesOf } from '../support/analyse.js';
import { block, blockOf, join, record2 } from '../support/bytes.js';
import { frame, pcap } from '../support/packets.js';

const editionsOf = (input, options?) => [
  ...new Set(analyse(input, options).lines.map(({ edition, status }) => `${edition} ${status}`)),
];
const airborne = (count) => Array(count).fill(block(record2({ I145: '04b0' })));
const surface = (I271) => block(record2({ I271, I400: '01' }));

test.each([
  ['0.23', '0.23'],
  ['0.24', '0.26'],
  ['0.26', '0.26'],
  ['2.1', '2.1'],
  ['2.2', '2.7'],
  ['2.7', '2.7'],
])('traffic of edition %s is read as %s, the newest that fits', (edition, chosen) => {
  expect(editionsOf(join(blocksOf(100, { edition })))).toEqual([`${chosen} ok`]);
});

test('one record of 0.26 is not taken for 2.x', () => {
  expect(editionsOf(blocksOf(1, { edition: '0.26' })[0])).toEqual(['0.26 ok']);
});

test('sources of different editions may share a file', () => {
  const feeds = ['2.1', '0.23', '2.7'].map((edition, sic) => blocksOf(100, { edition, sic }));
  const { lines } = analyse(join(feeds[0].flatMap((_, index) => feeds.map((blocks) => blocks[index]))));
  expect([...new Set(lines.map(({ edition, status, items }) => `${items.I010.SIC} ${edition} ${status}`))]).toEqual([
    '0 2.1 ok',
    '1 0.23 ok',
    '2 2.7 ok',
  ]);
});

test('one source may send different editions to different ports', () => {
  const packets = ['2.1', '0.26'].flatMap((edition, dstPort) =>
    blocksOf(50, { edition }).map((payload) => frame(payload, { dstPort })),
  );
  expect(editionsOf(pcap(packets))).toEqual(['2.1 ok', '0.26 ok']);
});

test('the look-ahead lets a late record decide for those before it', () => {
  expect(editionsOf(join(airborne(3000), surface('01 04')))).toEqual(['2.1 ok']);
});

test('a record that stands late in a long block decides too', () => {
  const long = block(Array(100).fill(record2({ I145: '04b0' })), record2({ I271: '01 05', I400: '01' }));
  expect(editionsOf(join(long, long))).toEqual(['2.1 ok']);
});

test('after the look-ahead, an edition that always fitted can still take over', () => {
  const { lines } = analyse(join(airborne(5000), surface('01 04'), airborne(5), surface('01 05')));
  expect(lines.slice(4999).map(({ edition, status }) => `${edition} ${status}`)).toEqual([
    '2.7 ok',
    ...Array(7).fill('2.1 ok'),
  ]);
  expect(lines[5000].items.I271.LW).toBe(4);
});

test('but not on one block, which is marked instead', () => {
  const { lines } = analyse(join(airborne(5000), surface('01 04'), airborne(1)));
  expect(lines.slice(5000).map((line) => [line.edition, ...codesOf(line)])).toEqual([
    ['2.7', 'edition-doubt'],
    ['2.7'],
  ]);
});

test('damage in a settled feed is not explained away', () => {
  const foreign = [...blocksOf(3, { edition: '0.26' }), ...blocksOf(20, { edition: '2.1' }).slice(5, 6)];
  const { lines } = analyse(join(blocksOf(500), foreign));
  expect(lines.slice(500).filter(({ status, edition = '2.7' }) => status === 'ok' || edition !== '2.7')).toEqual([]);
  expect(lines.length).toBeGreaterThanOrEqual(504);
});

test('blocks beside damage count too', () => {
  const noisy = blocksOf(100, { edition: '2.1' }).map((whole, index) =>
    join(whole, Buffer.alloc(1 + (index % 9), 0xee)),
  );
  expect(new Set(analyse(join(noisy)).records.map(({ edition }) => edition))).toEqual(new Set(['2.1']));
});

test('CAT247 breaks a tie, and no more', () => {
  const declaring = (main, sub) => blockOf(247, 'f0 0102 01 1c2fbb 02 170102 15', Buffer.of(main, sub));
  expect(editionsOf(join(declaring(2, 4), airborne(5)))).toEqual(['2.4 ok']);
  expect(editionsOf(join(airborne(5), declaring(2, 1)))).toEqual(['2.1 ok']);
  expect(editionsOf(join(declaring(0, 26), airborne(5)))).toEqual(['2.7 ok']);
});

test('a named edition is used, and a far better one is pointed out', () => {
  const input = join(blocksOf(400, { edition: '2.1' }));
  expect(analyse(input, { edition: '2.4' }).summary.notes).toEqual([expect.stringContaining('try --edition 2.1')]);
  expect(analyse(input, { edition: '0.26' }).summary.notes).toEqual([expect.stringContaining('try --edition 2.1')]);
  expect(analyse(input, { edition: '2.1' }).summary.notes).toEqual([]);
});
