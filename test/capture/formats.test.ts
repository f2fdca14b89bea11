import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Random } from '../../samples/random.js';
import { LIMITS } from '../../src/capture/limits.js';
import { decodeStream } from '../../src/index.js';
import { analyse, blocksOf, codesOf, itemsOf, verdicts } from '../support/analyse.js';
import { join, uint } from '../support/bytes.js';
import { chunked, ethernet, fragments4, frame, ipv4, pcap, pcapng, START, segment, udp } from '../support/packets.js';

const blocks = blocksOf(12);
const [a, b, c] = blocks;
const frames = blocks.map((block) => frame(block));

describe('pcap', () => {
  test('a line says where its record came from', () => {
    expect(analyse(pcap(frames)).lines[1]).toMatchObject({
      packet: 2,
      block: 2,
      offset: 24 + 16 + 42 + a.length + 16 + 42 + 3,
      time: '2019-06-08T13:20:00.010000Z',
      src: '192.0.2.1:5000',
      dst: '239.0.0.21:8600',
    });
    expect(analyse(pcap(frames, { nanoseconds: true })).lines[1].time).toBe('2019-06-08T13:20:00.010000000Z');
  });

  test.each([
    ['past the limit', 'ffffffff'],
    ['too large', '00040000'],
    ['too small', '20000000'],
    ['zero', '00000000'],
  ])('a captured length that is %s costs that packet alone', (_name, length) => {
    const input = pcap(frames);
    join(length).copy(input, input.indexOf(frames[2]) - 8);
    const { lines } = analyse(input);
    expect(lines.map((line) => codesOf(line).join() || line.packet)).toEqual([
      1,
      2,
      'capture-corrupt',
      4,
      5,
      6,
      7,
      8,
      9,
      10,
      11,
      12,
    ]);
  });

  test.each([1, 20, frames[1].length + 9])('a file that lacks its last %i bytes ends in an error', (missing) => {
    expect(verdicts(pcap(frames.slice(0, 2)).subarray(0, -missing))).toEqual(['ok', 'capture-truncated']);
  });

  test.each([
    ['pcap', pcap([frame(join(a, b))]).subarray(0, -30)],
    ['pcapng', join(pcapng().section(), pcapng().interface(), pcapng().enhanced(frame(join(a, b)))).subarray(0, -50)],
    ['TCP', pcap([segment(join(a, b), 1)]).subarray(0, -30)],
  ])('in %s, the packet that the end cuts keeps its records, and the last its items', (_name, input) => {
    const { lines } = analyse(input);
    expect(lines.map(codesOf)).toEqual([[], ['capture-truncated']]);
    expect(lines[1]).toMatchObject({ type: 'record', address: analyse(b).lines[0].address });
  });

  test.each([14, frames[0].length])('an original length that is %i too small is no damage', (missing) => {
    const input = pcap(frames);
    for (const packet of frames)
      uint(Math.max(0, packet.length - missing) * Number(missing === 14), 4, true).copy(
        input,
        input.indexOf(packet) - 4,
      );
    expect(verdicts(input)).toEqual(Array(12).fill('ok'));
  });

  test('a packet that gained a byte in the file is not ok', () => {
    const input = pcap(frames.slice(0, 3));
    const at = input.indexOf(b) + b.length - 1;
    expect(verdicts(join(input.subarray(0, at), '00', input.subarray(at)))).toEqual([
      'ok',
      'beside-damage',
      'capture-corrupt',
      'ok',
    ]);
  });
});

describe('pcapng', () => {
  const file = pcapng();

  test.each([
    [{ resolution: 3 }, 1560000000123n, '2019-06-08T13:20:00.123Z'],
    [{ resolution: 9 }, 1560000000123456789n, '2019-06-08T13:20:00.123456789Z'],
    [{ resolution: 0 }, 1560000000n, '2019-06-08T13:20:00Z'],
    [{ resolution: 0x83 }, 1560000000n * 8n + 1n, '2019-06-08T13:20:00.125Z'],
    [{ offset: START }, 1500000n, '2019-06-08T13:20:01.500000Z'],
    [{ offset: -60 }, 1560000000000000n, '2019-06-08T13:19:00.000000Z'],
    [{ resolution: 0 }, 2n ** 62n, undefined],
  ])('time, with %j', (options, ticks, time) => {
    expect(
      analyse(join(file.section(), file.interface(options), file.enhanced(frames[0], ticks))).lines.map(
        (line) => line.time,
      ),
    ).toEqual([time]);
  });

  test('each interface has its link type, and one that is not supported is named', () => {
    const interfaces = [1, 101, 147].map((linkType) => file.interface({ linkType }));
    const packets = [frames[0], ipv4(udp(b)), c].map((packet, id) => file.enhanced(packet, 0, id));
    const { records, summary } = analyse(join(file.section(), interfaces, packets));
    expect([records.length, [...summary.skipped]]).toMatchObject([
      2,
      [['of unsupported link type 147', { packets: 1 }]],
    ]);
  });

  test("a simple packet is cut to its interface's snap length", () => {
    expect(
      verdicts(
        join(
          file.section(),
          file.interface({ snapLength: 90 }),
          file.simple(frames[0].subarray(0, 90), frames[0].length),
        ),
      ),
    ).toEqual(['snap-length']);
  });

  test('a corrupt block, an unknown interface and a cut end are errors, and the rest is read', () => {
    const [first, second, third] = frames.map((packet) => file.enhanced(packet));
    uint(0x7ffffff0, 4, true).copy(second, 4);
    const input = join(
      file.section(),
      file.interface(),
      first,
      second,
      third,
      file.enhanced(frames[3], 0, 5),
      first.subarray(0, 50),
    );
    expect(verdicts(input)).toEqual(['ok', 'capture-corrupt', 'ok', 'capture-corrupt', 'capture-truncated']);
  });
});

describe('gzip', () => {
  const many = blocksOf(1500);
  const whole = gzipSync(join(many));
  const read = async (bytes) => {
    const lines = [];
    const chunks = async function* () {
      yield bytes;
    };
    for await (const line of decodeStream(chunks())) lines.push(codesOf(line).join() || 'ok');
    return [lines.filter((verdict) => verdict === 'ok').length, lines.at(-1)];
  };

  test('cut, it gives what was readable and then an error', async () => {
    expect(await read(whole.subarray(0, -4))).toEqual([1500, 'capture-truncated']);
    expect((await read(whole.subarray(0, whole.length >> 1)))[0]).toBeGreaterThan(650);
  });

  test('a wrong checksum loses no record', async () => {
    expect(await read(join(whole.subarray(0, -8), '00000000', whole.subarray(-4)))).toEqual([1500, 'capture-corrupt']);
  });

  test.each([0, 1, 512, 40_000])('several members are one input, with %i zeros after each', async (zeros) => {
    expect(await read(join(whole, Buffer.alloc(zeros), whole, Buffer.alloc(zeros)))).toEqual([3000, 'ok']);
  });
});

describe('fragments', () => {
  const parts = fragments4(udp(join(blocks)), 400);

  test('records name the packet that completed them', () => {
    expect(
      new Set(
        analyse(pcap([parts[2], parts[0], frame(join('00'), { dstPort: 53 }), parts[1]])).lines.map(
          ({ packet }) => packet,
        ),
      ),
    ).toEqual(new Set([4]));
  });

  test.each([0, 1, 2])('without fragment %i, the loss is named and whole blocks are kept', (lost) => {
    const { lines } = analyse(pcap(parts.toSpliced(lost, 1)));
    expect(new Set(lines.flatMap(codesOf))).toEqual(new Set(['fragment-missing']));
    expect(lines.filter(({ status }) => status === 'ok').length).toBeGreaterThanOrEqual(6);
  });

  test.each([
    ['other bytes', fragments4(udp(join(blocks.toReversed())), 400)[0], 10],
    ['100 s later', parts[0], 100_000],
  ])('an ID that is used again, with %s, does not hide a loss', (_name, first, time) => {
    expect(verdicts(pcap([...parts, first], { times: [0, 1, 2, time] })).at(-1)).toBe('fragment-missing');
  });

  test('a loss in other traffic is not reported', () => {
    expect(verdicts(pcap([frames[0], fragments4(udp(Buffer.alloc(900, 0xee), { dstPort: 53 }), 400)[0]]))).toEqual([
      'ok',
    ]);
  });

  test('past the limit, the oldest are given up', () => {
    const firsts = Array.from({ length: LIMITS.pendingDatagrams + 1 }, (_, id) =>
      ethernet(ipv4(Buffer.alloc(8), { id, fragment: 0x2000 })),
    );
    const { lines, summary } = analyse(pcap([...firsts, frames[0]]));
    expect([lines.length, summary.notes]).toEqual([1, [expect.stringContaining('pending IP fragments')]]);
  });
});

describe('TCP', () => {
  const stream = join(blocks);
  const part = (from, to) => segment(stream.subarray(from, to), 1000 + from);

  test('a record names the packet that completed it', () => {
    const { lines } = analyse(
      pcap([segment(join(), 999, 2), part(0, 50), part(50, a.length + 5), part(a.length + 5, a.length + b.length)]),
    );
    expect(lines.map(({ packet }) => packet)).toEqual([3, 4]);
  });

  test('a start in mid-stream, out of order, loses only the first part of a block', () => {
    expect(verdicts(pcap([part(300, 600), part(20, 300), part(600)]))).toEqual([
      'stray-bytes',
      ...Array(11).fill('ok'),
    ]);
  });

  test('a gap is named, and the blocks after it are found', () => {
    const { lines } = analyse(pcap([part(0, 250), part(330)]));
    expect(lines.map((line) => codesOf(line).join() || 'ok')).toEqual([
      'ok',
      'ok',
      'tcp-gap',
      'tcp-gap',
      ...Array(8).fill('ok'),
    ]);
    expect(lines[2].problems[0].message).toContain('80 bytes of the TCP stream are missing');
  });

  test('a gap of whole blocks is named too', () => {
    expect(verdicts(pcap([part(0, a.length), part(a.length + b.length, a.length + b.length + c.length)]))).toEqual([
      'ok',
      'tcp-gap',
      'ok',
    ]);
  });

  test.each([
    ['far back', 500_000_000, 1000],
    ['far ahead', 1000, 500_000_000],
    ['a little back', 5000, 1000],
    ['at the same number', 1000, 1000],
    ['inside the old numbers', 1000, 1100],
  ])('a stream that starts anew %s, with no SYN, goes on', (_name, first, second) => {
    const connection = (list, sequence) =>
      list.map((block, index) => segment(block, sequence + join(list.slice(0, index)).length));
    for (const split of [6, 10]) {
      const { lines, notices } = analyse(
        pcap([...connection(blocks.slice(0, split), first), ...connection(blocks.slice(split), second)]),
      );
      expect(lines.map(({ items }) => items)).toEqual(itemsOf(stream));
      expect(notices.map(({ code }) => code)).toEqual(['tcp-restart']);
    }
  });

  test('old data that is sent again, and keep-alives, are no restart', () => {
    const parts = [0, 200, 400, 600].map((from) => part(from, from + 200));
    const { lines, notices } = analyse(
      pcap([...parts, ...parts, segment(join('00'), 1799), part(100, 700), part(800)]),
    );
    expect([lines.map(({ items }) => items), notices]).toEqual([itemsOf(stream), []]);
  });

  test('other TCP traffic, gaps and all, gives nothing', () => {
    const text = Buffer.from('GET / HTTP/1.1\r\n\r\n');
    expect(verdicts(pcap([segment(text, 1), segment(join('170303 0005 0102030405'), 500)]))).toEqual([]);
  });
});

describe('limits', () => {
  test('a long TCP transfer of noise is no ASTERIX, and a block after it is still found', () => {
    const parts = [...chunked(Buffer.from(new Random(1).bytes(2_000_000)), 1400), a];
    const { lines } = analyse(pcap(parts.map((part, index) => segment(part, Math.min(1400 * index, 2_000_000)))));
    expect(lines.map(({ status }) => status)).toEqual(['ok']);
  });

  test('nested tunnels', () => {
    const nested = Array(LIMITS.layers)
      .fill(0)
      .reduce((inner) => ipv4(inner, { protocol: 4 }), ipv4(udp(a)));
    expect([...analyse(pcap([nested], { linkType: 101 })).summary.skipped.keys()]).toEqual([
      'past the limit of 32 nested headers',
    ]);
  });

  test('flows', () => {
    const others = Array.from({ length: LIMITS.flows }, (_, srcPort) => frame(join('00'), { srcPort, dstPort: 1 }));
    const { records, summary } = analyse(pcap([frames[0], ...others, frames[1]]));
    expect([records.length, summary.notes]).toEqual([2, [expect.stringContaining('more than 16384 flows')]]);
  });

  test('line length', () => {
    expect(verdicts(Buffer.from(`${'0'.repeat(LIMITS.lineCharacters + 1)}\n${a.toString('hex')}`))).toEqual([
      'limit-exceeded',
      'ok',
    ]);
  });
});

describe('hex text', () => {
  const [first, second, third] = blocks.map((block) => block.toString('hex'));
  const spaced = second.replace(/../g, '$& ');

  test.each([
    [second.replace('f7', 'fO'), '"O" in "150061fO1b7b6bd3a704" is not a hex digit'],
    [second.slice(1), 'an odd number of hex digits'],
    [spaced.replace('f7', 'f'), 'an odd number of hex digits (1)'],
    [spaced.replace('f7', 'g7'), '"g" in "g7" is not a hex digit'],
    [`${second} then ${second}`, '"then" stands between two runs of hex'],
  ])('an ambiguous line is named, and the others are read (%#)', (line, reason) => {
    const { lines } = analyse(Buffer.from([first, line, third].join('\n')));
    expect(lines.map((found) => [found.line, found.status])).toEqual([
      [1, 'ok'],
      [2, 'error'],
      [3, 'ok'],
    ]);
    expect(lines[1].problems).toMatchObject([{ code: 'hex-text', message: expect.stringContaining(reason) }]);
    expect(lines[1].problems[0].message).toMatch(/^line 2: /);
  });

  test('a dump that skips an offset says so', () => {
    const { lines } = analyse(
      Buffer.from('0000  15 00 0d c1 11 20 14 db  00 34 61 83 30\n0020  15 00 0d c1 11 20 14 db  00 34 61 83 30'),
    );
    expect(lines.map((line) => line.problems?.[0].message)).toEqual([
      undefined,
      'line 2: the offset is 0020, but the lines before it end at 000d',
      undefined,
    ]);
  });

  test('a dump of 16-bit words is refused, not misread', () => {
    expect(verdicts(Buffer.from('0000000 0015 c10d 2011 db14 3400 8361 0030\n000000d\n'))).toEqual(['hex-text']);
  });

  test("hexdump's * stands for repeated lines", () => {
    const zeros = '00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00';
    const dump = `00000000  15 00 40 c1 11 21 01 01  01 02 01 02 08 ab cd ef\n00000010  30 2f 00 00 00 00 00 00  00 00 00 00 00 00 00 00\n00000020  ${zeros}\n*\n00000040\n`;
    expect(analyse(Buffer.from(dump)).lines).toMatchObject([{ status: 'ok', items: { SP: '00'.repeat(46) } }]);
  });
});
