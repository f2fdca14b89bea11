import { describe, expect, test } from 'vitest';
import { BREAKAGES } from '../../samples/breakages.js';
import { Random } from '../../samples/random.js';
import { analyse, blocksOf, codesOf, verdicts } from '../support/analyse.js';
import { block, blockOf, CAT023, CAT048, join, record2, uint } from '../support/bytes.js';
import { frame, pcap } from '../support/packets.js';

const [a, b, c, d] = blocksOf(4);
const recordOf = (whole) => whole.subarray(3);

describe.each([
  ['2.7', 1],
  ['2.1', 1],
  ['0.23', 1],
  ['0.26', 1],
  ['2.7', 4],
])('edition %s, %i a block, with one block in 50 broken', (edition, perBlock) => {
  const random = new Random(5);
  const singles = blocksOf(6000 * perBlock, { edition });
  const faults = Object.values(BREAKAGES);
  const pieces = Array.from({ length: 6000 }, (_, index) => {
    const whole = block(singles.slice(index * perBlock, (index + 1) * perBlock).map(recordOf));
    const isBroken = index % 50 === 25;
    return { isBroken, bytes: isBroken ? faults[Math.floor(index / 50) % 6](whole, random) : whole };
  });

  test.each(['raw', 'pcap'])(
    '%s: every fault is an error, no good record is lost, and no broken one is ok',
    (format) => {
      const input =
        format === 'raw' ? join(pieces.map(({ bytes }) => bytes)) : pcap(pieces.map(({ bytes }) => frame(bytes)));
      const byPiece = pieces.map(() => []);
      let [piece, end] = [0, pieces[0].bytes.length];
      for (const line of analyse(input).lines) {
        while (format === 'raw' && line.offset >= end) end += pieces[++piece].bytes.length;
        byPiece[format === 'raw' ? piece : line.packet - 1].push(line);
      }
      const statuses = (index) => byPiece[index].map(({ status }) => status);
      const wrong = pieces.flatMap(({ isBroken }, index) => {
        const isRight = isBroken
          ? statuses(index).includes('error') && !statuses(index).includes('ok')
          : byPiece[index].length === perBlock &&
            byPiece[index].every((line) => line.edition === edition && line.status !== 'error');
        return isRight ? [] : [[index, byPiece[index].map(codesOf)]];
      });
      expect(wrong).toEqual([]);
    },
  );
});

describe('in a raw stream', () => {
  test('the bytes between two real blocks are one line', () => {
    const noise = join(new Random(1).bytes(5000), '150020 f71b7b', new Random(2).bytes(5000));
    const { lines } = analyse(join(a, noise, b));
    expect(lines.map(codesOf)).toEqual([['beside-damage'], ['stray-bytes'], []]);
    expect(lines[1]).toMatchObject({
      type: 'damage',
      offset: a.length,
      length: noise.length,
      hex: noise.toString('hex', 0, 1024).toUpperCase(),
    });
  });

  test('data that happens to chain like GPS frames does not hide the blocks round it', () => {
    // SP reads as a CAT048 block that ends ten bytes before the next SP.
    const decoy = block(record2({ SP: '05 30 000c e0' }));
    expect(decoy).toHaveLength(22);
    const { records } = analyse(join('ff', Array(1000).fill(decoy)));
    expect(records).toHaveLength(1000);
  });

  test('a start in mid-block and a cut end are damage', () => {
    expect(verdicts(join(a.subarray(20), b, c, d.subarray(0, 40)))).toEqual([
      'stray-bytes',
      'ok',
      'ok',
      'block-truncated',
    ]);
  });

  test.each(['15', '1500', '150000', '150003', '15ffff c1'])('%s alone is one error', (bytes) => {
    expect(analyse(join(bytes)).lines).toMatchObject([{ type: 'damage', offset: 0, length: join(bytes).length }]);
  });

  test('a record that the end cuts keeps its items', () => {
    expect(analyse(join(a, b.subarray(0, 40))).lines[1]).toMatchObject({
      type: 'record',
      status: 'error',
      address: analyse(b).lines[0].address,
    });
  });

  test('records behind a wrong LEN are kept, with a warning', () => {
    expect(verdicts(join(a, '150000', recordOf(b), recordOf(c), d))).toEqual([
      'ok',
      'block-length',
      'broken-block',
      'broken-block',
      'ok',
    ]);
  });

  test('a wrong LEN and the noise after it are two errors', () => {
    expect(verdicts(join(a, '150000', recordOf(b), '0102030405060708', c))).toEqual([
      'ok',
      'block-length',
      'broken-block',
      'stray-bytes',
      'ok',
    ]);
  });

  test('a block that is spliced in is found, even if the outer record still adds up', () => {
    const inner = block(record2({ I145: '04b0' }));
    const outer = block(record2({ I250: `03${'00'.repeat(24)}` }));
    const cut = block(record2({ I071: '000001', I131: '0000000000000000', I072: '000000' })).subarray(0, -inner.length);
    expect(verdicts(join(inner, cut, inner, inner))).toEqual(['ok', 'block-spliced', 'ok', 'ok']);
    expect(verdicts(join(inner, outer.subarray(0, 20), inner, inner))).toEqual(['ok', 'block-spliced', 'ok', 'ok']);
  });

  test('what looks like a block inside SP, or inside another category, is no record', () => {
    const inner = block(record2());
    const holder = block(record2({ SP: join(Buffer.of(inner.length + 1), inner) }));
    expect(verdicts(join(inner, holder, blockOf(48, 'e00102', inner, '0000'), inner))).toEqual(['ok', 'ok', 'ok']);
  });

  test('other categories are skipped by LEN and counted, also after damage', () => {
    const { lines, summary } = analyse(join(CAT023, a, blockOf(200, '8001'), b, 'ffffff', CAT023, c));
    expect(lines.map((line) => line.block)).toEqual([2, 4, undefined, 6]);
    expect([...summary.blocks]).toEqual([
      [21, 3],
      [23, 2],
      [200, 1],
    ]);
    expect(analyse(join(Array(5).fill(CAT048), 'ffffff', Array(5).fill(CAT048))).summary.blocks.get(48)).toBe(10);
  });

  test.each([0x00, 0xff])('storage filled with %i is damage', (fill) => {
    expect(verdicts(join(a, b, Buffer.alloc(300_000, fill), c))).toEqual(['ok', 'beside-damage', 'stray-bytes', 'ok']);
  });

  test('noise gives no block', () => {
    const { lines, summary } = analyse(new Random(3).bytes(2_000_000));
    expect([lines.map(({ length }) => length), summary.blocks.size]).toEqual([[2_000_000], 0]);
  });
});

describe('in a block of several records', () => {
  const [first, second, third, fourth] = [a, b, c, d].map(recordOf);

  test('those after a broken one are found again', () => {
    const { lines } = analyse(block(first, second.subarray(0, 30), third, fourth));
    expect(lines.map(codesOf)).toEqual([['broken-block'], ['item-overrun'], ['broken-block'], ['broken-block']]);
    expect(lines.map(({ address }) => address).slice(2)).toEqual(
      analyse(join(c, d)).lines.map(({ address }) => address),
    );
  });

  test('a record that lacks an octet does not take it from the next', () => {
    expect(verdicts(block(record2({ I400: '' }), record2(), record2()))).toEqual([
      'item-overrun',
      'broken-block',
      'broken-block',
    ]);
  });

  describe('that end like a block header', () => {
    // At 03:00, the first byte of I021/077 is 21. The other two then read as a LEN that lies within the file.
    const atThree = Array.from({ length: 50 }, (_, index) => record2({ I077: uint(0x150100 + 7 * index, 3) }));
    const whole = block(atThree);
    const each = (verdict, count) => Array(count).fill(verdict);

    test('noise after the block costs no record', () => {
      expect(verdicts(join(whole, 'eeeeeeeeee', whole))).toEqual([
        ...each('beside-damage', 50),
        'stray-bytes',
        ...each('ok', 50),
      ]);
    });

    test('an illegal value costs no other record', () => {
      const spoilt = block(atThree.with(30, record2({ I145: '7fff', I077: '150010' })));
      expect(verdicts(join(whole, spoilt, whole))).toEqual([...each('ok', 80), 'out-of-range', ...each('ok', 69)]);
    });

    test('a cut costs only the record that it hits', () => {
      const cut = whole.subarray(0, 3 + 40 * atThree[0].length + 9);
      expect(verdicts(join(whole, cut, whole))).toEqual([
        ...each('ok', 50),
        ...each('broken-block', 40),
        'block-spliced',
        ...each('ok', 50),
      ]);
    });
  });

  test('a long block with a late fault is found after noise', () => {
    const records = Array(60).fill(record2());
    const found = verdicts(join(a, 'eeeeeeeeee', block(records, record2({ I400: '' }), record2()), block(record2())));
    expect(found.filter((verdict) => verdict === 'broken-block')).toHaveLength(61);
  });

  test('a bad value spoils only its own record', () => {
    expect(verdicts(block(record2(), record2({ I145: '7fff' }), record2({ I080: undefined }), record2()))).toEqual([
      'ok',
      'out-of-range',
      'missing-item',
      'ok',
    ]);
  });
});

describe('in a capture', () => {
  test('damage ends with the datagram, and a cut record keeps its items', () => {
    const { lines } = analyse(pcap([a, b.subarray(0, 40), c].map((payload) => frame(payload))));
    expect(lines.map(codesOf)).toEqual([[], ['block-truncated'], []]);
    expect(lines[1]).toMatchObject({ type: 'record', address: analyse(b).lines[0].address });
  });

  test('noise is damage in an ASTERIX flow, even before its first block, and nothing beside it', () => {
    const noise = new Random(4).bytes(60);
    const { lines } = analyse(pcap([frame(noise), frame(noise, { dstPort: 53 }), frame(a), frame(noise)]));
    expect(lines.map((line) => [line.packet, line.type])).toEqual([
      [1, 'damage'],
      [3, 'record'],
      [4, 'damage'],
    ]);
  });

  test('a gained byte is not taken for a trailer', () => {
    expect(verdicts(pcap([join(a, '00'), b, c].map((payload) => frame(payload))))).toEqual([
      'beside-damage',
      'stray-bytes',
      'ok',
      'ok',
    ]);
  });

  test('a trailer is one notice for each flow, and the order of packets is kept', () => {
    const { lines, notices } = analyse(
      pcap([a, a, b, b, c, c, d, d].map((payload, index) => frame(join(payload, '00000000'), { srcPort: index % 2 }))),
    );
    expect(lines.map(({ packet, status }) => `${packet}${status}`).join()).toBe('1ok,2ok,3ok,4ok,5ok,6ok,7ok,8ok');
    expect(notices.map(({ code }) => code)).toEqual(['vendor-trailer', 'vendor-trailer']);
  });

  test('the snap length is named, and the records before the cut are ok', () => {
    expect(verdicts(pcap([frame(a), frame(b)], { snapLength: 96 }))).toEqual(['snap-length', 'snap-length']);
    expect(verdicts(pcap([frame(block(recordOf(a), recordOf(b)))], { snapLength: 180 }))).toEqual([
      'ok',
      'snap-length',
    ]);
    expect(verdicts(pcap([frame(join(a, b))], { snapLength: 42 + a.length }))).toEqual(['ok', 'snap-length']);
  });

  test('--port and --host select, and force decoding', () => {
    const input = pcap([frame(a), frame(join('ffffffff'), { dstPort: 9 })]);
    expect(verdicts(input, { ports: [9] })).toEqual(['stray-bytes']);
    expect(verdicts(input, { hosts: ['239.0.0.21'], ports: [8600] })).toEqual(['ok']);
    expect(verdicts(input, { hosts: ['192.0.2.77'] })).toEqual([]);
  });

  test('much other traffic gives no damage', () => {
    const random = new Random(6);
    const others = Array.from({ length: 20000 }, (_, index) =>
      frame(random.bytes(random.integer(1, 200)), { srcPort: index % 500 }),
    );
    expect(verdicts(pcap([...others, frame(a)]))).toEqual(['ok']);
  });
});
