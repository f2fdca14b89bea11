import { expect, test } from 'vitest';
import { problemGroups } from '../support/analyse.js';
import { block, join, record2 } from '../support/bytes.js';
import { cli } from '../support/cli.js';

const fix = (seconds, degrees, I080 = 'ABCDEF') =>
  block(
    record2({
      I080,
      I073: (seconds * 128).toString(16).padStart(6, '0'),
      I130: `${Math.round((degrees * 2 ** 23) / 180)
        .toString(16)
        .padStart(6, '0')} 000000`,
    }),
  );
const found = (...blocks) => {
  const input = join(blocks);
  return problemGroups(input).flatMap(({ code, examples }) =>
    examples.map(({ offset }) => [code, Math.floor(offset / blocks[0].length)]),
  );
};

test('a wild position is blamed, and the return from it is not', () => {
  expect(found(fix(1, 40), fix(2, 40), fix(3, 41), fix(4, 40), fix(5, 40))).toEqual([['position-jump', 2]]);
  expect(found(fix(1, 40), fix(2, 41), fix(3, 41), fix(4, 40))).toEqual([
    ['position-jump', 1],
    ['position-jump', 2],
  ]);
  expect(found(fix(1, 40), fix(601, 41))).toEqual([]);
});

test("a track's first positions are blamed if they lie outside the source's coverage", () => {
  const other = Array.from({ length: 20 }, (_, second) => fix(second, 41, '000001'));
  expect(found(...other, fix(20, 70), fix(21, 70), fix(22, 40), fix(23, 40))).toEqual([
    ['position-jump', 20],
    ['position-jump', 21],
  ]);
});

test('time may pass midnight, but not run backwards; a duplicate is only a notice', () => {
  expect(found(fix(86399, 40), fix(0, 40), fix(1, 40))).toEqual([]);
  expect(found(fix(10, 40), fix(9, 40), fix(11, 40))).toEqual([['time-backwards', 1]]);
  expect(found(fix(10, 40), fix(11, 40), fix(10, 40), fix(11, 40))).toEqual([
    ['duplicate-record', 2],
    ['duplicate-record', 3],
  ]);
});

test('an aircraft that returns after 13 hours has not gone back in time', () => {
  expect(found(fix(21600, 40), fix(21601, 40), fix(68400, 50), fix(68401, 50))).toEqual([]);
});

test('a lone wrong time is blamed, and a leap that later records confirm is not', () => {
  const at = (...times) => times.map((time) => fix(time, 40));
  expect(found(...at(1, 2, 3, 3000, 4, 5, 6))).toEqual([['time-jump', 3]]);
  expect(found(...at(1, 2, 3, 3000, 3001, 3002, 3003))).toEqual([]);
});

test('--only-problems has the wild position, in decode and extract', () => {
  const blocks = [fix(1, 40), fix(2, 40), fix(3, 41), fix(4, 40)];
  const input = join(blocks);
  expect(cli(['decode', '--only-problems'], { input }).lines).toMatchObject([
    { block: 3, status: 'warning', problems: [{ code: 'position-jump' }] },
  ]);
  expect(cli(['extract', '--only-problems', '-o', '-'], { input }).bytes).toEqual(blocks[2]);
});
