import { expect, test } from 'vitest';
import { DatagramDecoder } from '../../src/index.js';
import { blocksOf, codesOf } from '../support/analyse.js';
import { block, join, record2 } from '../support/bytes.js';

const PLAIN_BLOCK = block(record2());

test('it keeps the edition that one datagram has shown', () => {
  const decoder = new DatagramDecoder();
  // Length and width in the low half of the octet, as only edition 2.1 has them.
  const telling = block(record2({ I271: '01 03' }));
  const editions = [PLAIN_BLOCK, telling, PLAIN_BLOCK, PLAIN_BLOCK].map(
    (datagram) => decoder.decode(datagram)[0].edition,
  );
  expect(editions).toEqual(['2.7', '2.1', '2.1', '2.1']);
});

test('damage comes at once, and ends with its datagram', () => {
  const decoder = new DatagramDecoder();
  const lines = [PLAIN_BLOCK, PLAIN_BLOCK.subarray(0, -1), join(), PLAIN_BLOCK].map((datagram) =>
    decoder.decode(datagram),
  );
  expect(lines.map((own) => own.map((line) => [line.packet, line.offset, ...codesOf(line)]))).toEqual([
    [[1, 3]],
    [[2, 16, 'block-truncated']],
    [],
    [[4, 28]],
  ]);
  expect(Object.keys(lines[0][0])).not.toContain('src');
});

test('it learns a wrapping, though the caller reuses its buffer', () => {
  const decoder = new DatagramDecoder();
  const buffer = Buffer.alloc(500);
  const lines = blocksOf(12).flatMap((payload) =>
    decoder.decode(buffer.subarray(0, join('aabbccdd', payload).copy(buffer))),
  );
  expect([...lines, ...decoder.flush()].map(({ packet, status }) => `${packet} ${status}`)).toEqual(
    Array.from({ length: 12 }, (_, index) => `${index + 1} ok`),
  );
});
