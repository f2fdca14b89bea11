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

const WRAPPERS = [
  (payload, index) => join('aabb0000', uint(index, 4), payload),
  (payload) => join(payload, '0000'),
  (payload, index) => join('aa55', payload, uint(0x9e3779 * (index + 1), 4)),
];

/** The wrapped `input` gives every record of `blocks`, one error for LEN, and one notice for the wrapping. */
function expectOneError(input, blocks) {
  const { lines, records, notices } = analyse(input);
  expect([lines.flatMap(codesOf), notices.length]).toEqual([['block-length'], 1]);
  expect(records.map(({ items }) => items)).toEqual(itemsOf(join(blocks)));
}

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

// A LEN that counts just the wrapping is taken for a padded block, and a varying LEN now and then does that.
describe.each(Object.entries(MISTAKES).filter(([name]) => !name.includes('varying')))(
  'a wrapped LEN that %s',
  (_name, lengthOf) => {
    test.each(Object.entries(CARRIERS))('in every block of %s is one error, and costs no record', (_carrier, carry) => {
      for (const blocks of FEEDS.map((feed) => feed.slice(0, 12))) {
        const sent = blocks.map((whole, index) => withLength(whole, lengthOf(whole, index)));
        for (const wrap of WRAPPERS) expectOneError(carry(sent.map(wrap)), blocks);
      }
    });
  },
);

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

test.each(Object.entries(CARRIERS))('records that LEN leaves out are no wrapping in %s', (_carrier, carry) => {
  const record = record2();
  const blocks = Array(40).fill(block(Array(4).fill(record)));
  for (const counted of [1, 3]) {
    const sent = blocks.map((whole) => withLength(whole, 3 + counted * record.length));
    for (const wrap of WRAPPERS) expectOneError(carry(sent.map(wrap)), blocks);
  }
});

test('datagrams that are all cut alike inside a record have no trailer', () => {
  const cut = block(record2(), record2()).subarray(0, -2);
  const { lines, notices } = analyse(CARRIERS.datagrams(Array(20).fill(cut)));
  expect([lines.flatMap(codesOf).filter((code) => code === 'block-truncated').length, notices]).toEqual([20, []]);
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

  test('are named in datagrams with both a header and a trailer', () => {
    const { lines, summary } = analyse(CARRIERS.datagrams(others.map((payload) => join('02', payload, '030d0a'))));
    expect([lines, [...summary.blocks].flat()]).toEqual([[], [19, 6, 20, 24]]);
  });

  test('are not seen in the middle of datagrams of one size', () => {
    const message = join(Buffer.alloc(20, 0x77), '10 0008 ff', Buffer.alloc(16, 0x77));
    expect(analyse(CARRIERS.datagrams(Array(30).fill(message))).summary.blocks.size).toBe(0);
  });

  describe.each(Object.entries(CARRIERS))('that come in groups in %s', (_carrier, carry) => {
    // Four bytes into the CAT034 block, its SAC and SIC look like the header of a CAT025 block.
    const sector = blockOf(34, 'f0 1901 02 356e07 70');
    const groups = others.slice(0, 20).map((payload, index) => (index % 4 === 1 ? join(payload, sector) : payload));
    const reports = FEEDS[0].slice(0, 20);

    test.each([
      ['a length of 2 bytes', (payload) => join(uint(payload.length, 2), payload)],
      ['a trailer', (payload, index) => join(payload, uint(0x9e3779 * (index + 1), 4))],
      ['a header and a trailer', (payload) => join('02', payload, '030d0a')],
    ])('are no damage with %s', (_name, wrap) => {
      const orders = [groups, [...groups, ...reports], groups.flatMap((group, index) => [group, reports[index]])];
      for (const payloads of orders) {
        const { lines, summary } = analyse(carry(payloads.map(wrap)));
        expect(lines.map(({ status }) => status)).toEqual(Array(payloads.length - groups.length).fill('ok'));
        expect([19, 20, 34].map((category) => summary.blocks.get(category))).toEqual([4, 16, 5]);
      }
    });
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
