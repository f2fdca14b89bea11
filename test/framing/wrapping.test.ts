import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { analyse, blocksOf, codesOf, itemsOf, verdicts } from '../support/analyse.js';
import { block, CAT023, CAT048, join, uint } from '../support/bytes.js';
import { cli } from '../support/cli.js';
import { ethernet, frame, ipv4, pcap, udp } from '../support/packets.js';

const blocks = blocksOf(40, { edition: '2.1' });
const ALL_OK = Array(40).fill('ok');
const datagrams = (payloads) => pcap(payloads.map((payload) => frame(payload)));
const recorded = (payload, index) => join(uint(payload.length, 4, true), uint(40 * index, 4, true), payload);

describe('a wrapping', () => {
  test('is described', () => {
    const messages = (input) => analyse(input).notices.map(({ code, message }) => `${code}: ${message}`);
    expect(messages(datagrams(blocks.map((whole) => join('00000000', whole, 'ffff'))))).toEqual([
      'wrapping: every datagram from 192.0.2.1:5000 to 239.0.0.21:8600 starts with 4 extra bytes and ends in 2 extra bytes',
    ]);
    expect(messages(join(Buffer.alloc(100, 0x20), blocks.map(recorded)))).toEqual([
      'wrapping: there are 8 extra bytes between all blocks, and 108 bytes before the first',
    ]);
  });

  test('may hold other categories, also first', () => {
    const mixed = blocks.flatMap((whole) => [CAT023, CAT048, whole]);
    for (const input of [join(mixed.map(recorded)), datagrams(mixed.map(recorded))]) {
      const { lines, summary } = analyse(input);
      expect([lines.map(({ status }) => status), [...summary.blocks]]).toEqual([
        ALL_OK,
        [
          [21, 40],
          [23, 40],
          [48, 40],
        ],
      ]);
    }
  });

  test('round large groups of blocks is known by the length that it gives', () => {
    const groups = [0, 7, 16, 24, 33].map((from, index, all) => join(blocks.slice(from, all[index + 1])));
    expect(verdicts(join(groups.map(recorded)))).toEqual(ALL_OK);
  });

  test('may begin, or change, in mid-input', () => {
    const changing = blocks.map((whole, index) => join(Buffer.alloc(index < 15 ? 0 : 6, 0xee), whole));
    expect([verdicts(datagrams(changing)), verdicts(join(changing))]).toEqual([ALL_OK, ALL_OK]);
  });

  test('is learnt after any amount of other data in its flow', () => {
    const input = datagrams([...Array(100).fill(join('ffee')), ...blocks.map((whole) => join(whole, '00000000'))]);
    expect(analyse(input).records.map(({ status }) => status)).toEqual(ALL_OK);
  });

  test("is not a GPS recorder's, whatever long block its bytes at offset 2,200 seem to start", () => {
    const header = join(Buffer.alloc(2200, 0xcd), '04 2000 c0', Buffer.alloc(0x2000 + 6, 0xcd), '20 ff00 c0');
    expect(verdicts(join(header, Array(20).fill(join(blocks.map(recorded)))))).toEqual(Array(800).fill('ok'));
  });

  test('is learnt in lines of hex', () => {
    expect(
      verdicts(Buffer.from(blocks.map((whole, index) => recorded(whole, index).toString('hex')).join('\n'))),
    ).toEqual(ALL_OK);
  });

  test.each([
    ['a byte after every tenth block', (whole, index) => (index % 10 === 5 ? join(whole, '00') : whole), 4],
    ['every other block cut alike', (whole, index) => (index % 2 === 1 ? whole.subarray(0, 12) : whole), 20],
    ['a byte after the first two blocks', (whole, index) => (index < 2 ? join(whole, '00') : whole), 2],
  ])('is not what %s is', (_name, edit, errors) => {
    for (const input of [join(blocks.map(edit)), datagrams(blocks.map(edit))]) {
      const { lines, notices } = analyse(input);
      expect([lines.filter(({ status }) => status === 'error').length, notices]).toEqual([errors, []]);
    }
  });

  test('does not hide a broken first block as a file header', () => {
    const input = join(blocks.map((whole, index) => recorded(index === 0 ? whole.subarray(0, 30) : whole, index)));
    expect(verdicts(input)).toEqual(['block-spliced', ...ALL_OK.slice(1)]);
  });
});

describe("the sender's mistake in LEN", () => {
  const withLength = (length) => blocks.map((whole) => join('15', length(whole.length), whole.subarray(3)));

  test.each([
    ['leaves out the 3 bytes of CAT and LEN', (length) => uint(length - 3, 2)],
    ['is little-endian', (length) => uint(length, 2, true)],
    ['is 2 bytes too large', (length) => uint(length + 2, 2)],
  ])('that it %s is said once, and the records count in full', (words, length) => {
    const figures = (input) => cli(['stats', '--format', 'json', '--targets'], { input }).json;
    for (const input of [join(withLength(length)), datagrams(withLength(length))]) {
      expect(analyse(input).lines.flatMap(({ problems = [] }) => problems)).toMatchObject([
        { code: 'block-length', message: expect.stringContaining(`in every block, LEN ${words};`) },
      ]);
      expect(figures(input).targetList).toEqual(figures(join(blocks)).targetList);
    }
  });

  test('extract puts it right, and keeps one block as the evidence', () => {
    const wrong = withLength((length) => uint(length, 2, true));
    expect(cli(['extract', '-o', '-'], { input: join(wrong) }).bytes).toEqual(join(blocks));
    expect(cli(['extract', '--only-problems', '-o', '-'], { input: join(wrong) }).bytes).toEqual(wrong[0]);
  });

  test('is not what padding inside every block is', () => {
    const { lines } = analyse(join(blocks.map((whole) => block(whole.subarray(3), '00'))));
    expect(new Set(lines.flatMap(codesOf))).toEqual(new Set(['broken-block', 'fspec-empty']));
  });
});

test('records with no CAT and LEN are decoded, with a warning', () => {
  const records = blocks.slice(0, 3).map((whole) => whole.subarray(3));
  const { lines } = analyse(Buffer.from(records.map((record) => record.toString('hex')).join('\n')));
  expect(lines.map(({ items }) => items)).toEqual(itemsOf(join(blocks.slice(0, 3))));
  expect(lines.map((line) => [line.line, line.offset, ...codesOf(line)])).toEqual([
    [1, 0, 'missing-header'],
    [2, records[0].length, 'missing-header'],
    [3, records[0].length + records[1].length, 'missing-header'],
  ]);
  expect(verdicts(records[0])).toEqual(['missing-header']);
});

describe('skipped data', () => {
  const arp = ethernet(Buffer.alloc(28), '0806');
  const hidden = (whole) => ethernet(join('c0ffee', whole), '88b5');
  const quoted = ethernet(ipv4(join('0303 0000 00000000', ipv4(udp(blocks[0]))), { protocol: 1 }));
  const packets = [
    frame(blocks[0]),
    arp,
    quoted,
    frame(join('0001'), { dstPort: 53 }),
    ...Array(50).fill(hidden(Buffer.alloc(50))),
    hidden(blocks[1]),
  ];
  const input = pcap(packets);

  test('is counted by reason, and adds up', () => {
    const size = (list) => join(list).length;
    expect(cli(['stats', '--format', 'json'], { input }).json.inputs[0].account).toEqual({
      bytes: {
        total: input.length,
        cat021: blocks[0].length,
        otherCategories: 0,
        damage: 0,
        framing: 24 + 55 * 16 + 42,
        skipped: size(packets.slice(1)),
      },
      packets: { total: 55, asterix: 1, damaged: 0, skipped: 54 },
      skipped: [
        { reason: 'of ARP', packets: 1, bytes: 42 },
        { reason: 'of ICMP', packets: 1, bytes: quoted.length },
        { reason: 'of flows that are not ASTERIX', packets: 1, bytes: 44 },
        { reason: 'of EtherType 0x88b5', packets: 51, bytes: size(packets.slice(4)), withCat021: 1 },
      ],
    });
  });

  test.each(['decode', 'check', 'stats', 'extract -o -', 'report -o -', 'check --address 000001'])(
    'that holds CAT021 is named by %s',
    (command) => {
      expect(cli(command.split(' '), { input }).stderr).toContain(
        'skipped 51 packets of EtherType 0x88b5, 1 of which seems to hold CAT021',
      );
    },
  );

  test('gets no all-clear', () => {
    expect(cli(['check', '--fail-on', 'warning'], { input })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('warning[skipped-cat021]'),
    });
    const encrypted = pcap([frame(blocks[0]), ethernet(ipv4(Buffer.alloc(60), { protocol: 50 }))]);
    expect(cli(['check'], { input: encrypted }).stdout).toMatch(
      /^No errors or warnings in what was read, but we skipped 1 packet of IPsec/,
    );
  });

  test.each([
    [
      'after gzip data',
      join(gzipSync(blocks[0]), blocks[1]),
      `${blocks[1].length} bytes between or after the gzip data`,
    ],
    ['in a comment', `${blocks[0].toString('hex')}\n# ${blocks[1].toString('hex')}`, '1 line of text with no data'],
  ])('is searched %s too', (_name, text, amount) => {
    expect(cli(['decode'], { input: text }).stderr).toMatch(
      new RegExp(`skipped ${amount}, which seems? to hold CAT021`),
    );
  });
});
