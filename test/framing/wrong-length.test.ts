/** A sender's LEN can be wrong by any rule. Where the records are clean, none is lost, and LEN gets the blame. */

import { describe, expect, test } from 'vitest';
import { analyse, blocksOf, codesOf, itemsOf, verdicts } from '../support/analyse.js';
import { block, blockOf, CAT048, join, record2, uint } from '../support/bytes.js';
import { chunked, frame, pcap, segment } from '../support/packets.js';

const fspecBytes = (whole) => whole.subarray(3).findIndex((octet) => (octet & 1) === 0) + 1;
const withLength = (whole, length) => join(whole.subarray(0, 1), uint(length, 2), whole.subarray(3));
const messagesOf = (input) =>
  analyse(input).lines.flatMap(({ problems = [] }) => problems.map(({ message }) => message));

const MISTAKES = {
  'is 0': () => 0,
  'is 65535': () => 0xffff,
  'is always 50': () => 50,
  'leaves out the header and the FSPEC': (whole) => whole.length - 3 - fspecBytes(whole),
  'counts the UDP and IP headers': (whole) => whole.length + 28,
  'counts bits': (whole) => 8 * whole.length,
  'counts words': (whole) => whole.length >> 1,
  'is too large by a varying amount': (whole, index) => whole.length + 1 + (index % 9),
};
const CARRIERS = {
  'a raw file': (blocks) => join(blocks),
  datagrams: (blocks) => pcap(blocks.map((payload) => frame(payload))),
  TCP: (blocks) => pcap(chunked(join(blocks), 100).map((part, index) => segment(part, 100 * index))),
};

function inBlocksOf(size, edition) {
  const records = blocksOf(40 * size, { edition }).map((whole) => whole.subarray(3));
  return Array.from({ length: 40 }, (_, index) => block(records.slice(index * size, (index + 1) * size)));
}

const FEEDS = [inBlocksOf(1, '2.1'), inBlocksOf(1, '0.26'), inBlocksOf(3, '0.23'), inBlocksOf(20, '2.7')];
const STATUS = blockOf(23, 'f780 0001 02 12 45f45f 08 0108 ff08');

describe.each(Object.entries(MISTAKES))('a LEN that %s', (_name, lengthOf) => {
  const spoilt = (blocks) => blocks.map((whole, index) => withLength(whole, lengthOf(whole, index)));

  test.each(Object.entries(CARRIERS))('in every block of %s is one error, and costs no record', (_carrier, carry) => {
    for (const blocks of FEEDS) {
      const { lines, records, notices } = analyse(carry(spoilt(blocks)));
      expect([lines.flatMap(codesOf), notices]).toEqual([['block-length'], []]);
      expect(records.map(({ items }) => items)).toEqual(itemsOf(join(blocks)));
    }
  });

  test("costs none of the station's own reports, whether or not they have it too", () => {
    const mixed = FEEDS[0].flatMap((whole, index) => (index % 4 === 0 ? [whole, STATUS] : [whole]));
    const onlyReports = spoilt(mixed).map((sent, index) => (sent[0] === 23 ? mixed[index] : sent));
    for (const sent of [spoilt(mixed), onlyReports]) {
      const { lines, summary } = analyse(join(sent));
      expect([lines.flatMap(codesOf), [...summary.blocks].flat()]).toEqual([['block-length'], [21, 40, 23, 10]]);
    }
  });

  test.each(['a raw file', 'datagrams'])('in the only block of %s keeps its records', (carrier) => {
    for (const [whole] of FEEDS) {
      const { lines, records } = analyse(CARRIERS[carrier](spoilt([whole])));
      expect(lines.flatMap(codesOf)).toEqual(['block-length', ...records.map(() => 'broken-block')]);
      expect(records.map(({ items }) => items)).toEqual(itemsOf(whole));
    }
  });

  test('in two blocks in a row is an error for each', () => {
    const [blocks] = FEEDS;
    const input = join(blocks.slice(0, 20), spoilt(blocks.slice(20, 22)), blocks.slice(22));
    const each = ['block-length', 'broken-block'];
    expect(verdicts(input)).toEqual([...Array(20).fill('ok'), ...each, ...each, ...Array(18).fill('ok')]);
  });
});

test('the mistake is named', () => {
  // The FSPEC has 3 octets, and the block 13 bytes.
  const whole = block(record2());
  expect(messagesOf(withLength(whole, 7))[0]).toBe(
    'LEN is 7, but the records end after 13 bytes, where the input ends; it seems that LEN leaves out CAT, LEN and the FSPEC',
  );
  expect(messagesOf(withLength(whole, 0x0d00))[0]).toMatch(/it seems that LEN is little-endian$/);
  expect(messagesOf(join(Array(9).fill(withLength(whole, 7))))).toEqual([
    expect.stringContaining('the first block has 13 bytes, and its LEN of 7 leaves out CAT, LEN and the FSPEC'),
  ]);
});

test('a LEN that counts only the first record does not cost the others', () => {
  const [one, two] = [block(record2()), block(record2(), record2())];
  expect(verdicts(join(one, withLength(two, one.length), one))).toEqual([
    'ok',
    'block-length',
    'broken-block',
    'broken-block',
    'ok',
  ]);
});

test('a recording that stops between two records is cut, and its LEN is not blamed', () => {
  const two = block(record2(), record2());
  expect(verdicts(join(two, two.subarray(0, 13)))).toEqual(['ok', 'ok', 'block-truncated', 'broken-block']);
});

describe('other categories in an unknown wrapping', () => {
  const others = Array.from({ length: 30 }, (_, index) =>
    index % 5 === 0
      ? blockOf(19, 'e0 006b 02 45f45f')
      : blockOf(20, 'e0 006b 40', Buffer.alloc(9 + (index % 7), index)),
  );
  const stamped = (payload, index) => join(uint(1577836800000 + 37 * index, 8, true), payload);

  test.each(['a raw file', 'datagrams'])('are named in %s', (carrier) => {
    const { lines, notices, summary } = analyse(CARRIERS[carrier](others.map(stamped)));
    expect([lines, notices.map(({ code }) => code), [...summary.blocks].flat()]).toEqual([
      [],
      ['wrapping'],
      [19, 6, 20, 24],
    ]);
  });

  test('do not hide CAT021 that comes much later', () => {
    const { lines, summary } = analyse(join([...Array(6000).fill(CAT048), ...FEEDS[0]].map(stamped)));
    expect([lines.map(({ status }) => status), summary.blocks.get(48)]).toEqual([Array(40).fill('ok'), 6000]);
  });

  test('are not seen in a table of equal rows', () => {
    const row = join(Buffer.alloc(20, 0x77), '10 0008 ff', Buffer.alloc(16, 0x77));
    expect(analyse(join('99', Array(500).fill(row))).summary.blocks.size).toBe(0);
  });
});
