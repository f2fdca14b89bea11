import { expect, test } from 'vitest';
import { accountOf } from '../../src/measure/account.js';
import { analyse, blocksOf, itemsOf } from '../support/analyse.js';
import { join } from '../support/bytes.js';
import { chunked, frame } from '../support/packets.js';

const blocks = blocksOf(300);
const items = itemsOf(join(blocks));
const dumpOf = (bytes, radix = 16, width = 4) =>
  chunked(bytes, 16).map(
    (row, index) =>
      `${(16 * index).toString(radix).padStart(width, '0')}   ${row.toString('hex').match(/../g).join(' ')}`,
  );

function read(lines) {
  const found = analyse(Buffer.from(lines.join('\n')));
  expect(accountOf(found.summary).bytes.unread).toBeUndefined();
  return {
    problems: found.lines.flatMap(({ problems = [] }) => problems.map(({ code, message }) => `${code} ${message}`)),
    items: found.records.map((record) => record.items),
  };
}

const SLIPS = Object.entries({
  'a byte too many': (line) => `${line} fe`,
  'a byte too few': (line) => line.slice(0, -3),
  'a letter for a digit': (line) => `${line.slice(0, 16)}o${line.slice(17)}`,
  'a letter for the first digit': (line) => `${line.slice(0, 7)}o${line.slice(8)}`,
  'a lost line': () => [],
  'a line twice': (line) => [line, line],
});

test.each(SLIPS)('%s is one error, and costs only its block', (_name, spoil) => {
  const row = Math.floor(join(blocks.slice(0, 200)).length / 16) + 2;
  const found = read(dumpOf(join(blocks)).flatMap((line, index) => (index === row ? spoil(line) : line)));
  expect(found).toEqual({ problems: [expect.stringMatching(/^hex-text line /)], items: items.toSpliced(200, 1) });
});

test.each(SLIPS)('%s in the dump of a packet is one error too', (_name, spoil) => {
  const [first, second, third] = blocks.slice(0, 3).map((block) => dumpOf(frame(block)));
  const found = read([...first, ...second.flatMap((line, index) => (index === 4 ? spoil(line) : line)), ...third]);
  expect(found).toEqual({ problems: [expect.stringMatching(/^hex-text line /)], items: [items[0], items[2]] });
});

test('a block whose offsets alone are wrong is still read', () => {
  const [block] = blocks;
  const [, ...rest] = dumpOf(block.subarray(1));
  expect(read([`${dumpOf(block)[0]} ${block.toString('hex', 16, 17)}`, ...rest])).toEqual({
    problems: ['hex-text line 2: the offset is 0010, but the lines before it end at 0011'],
    items: [items[0]],
  });
});

test('a mistyped offset is one error, not one for leaving the count and one for coming back', () => {
  const lines = dumpOf(join(blocks.slice(0, 3)));
  expect(read(lines.with(2, lines[2].replace('0020', '0120'))).problems).toEqual([
    'hex-text line 3: the offset is 0120, but the lines before it end at 0020',
  ]);
});

test('octal offsets are told in octal', () => {
  expect(read(dumpOf(join(blocks.slice(0, 3)), 8, 7).toSpliced(2, 1)).problems).toEqual([
    'hex-text line 3: the offset is 0000060, but the lines before it end at 0000040',
  ]);
});
