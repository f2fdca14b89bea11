import Table from 'cli-table3';
import { afterEach, expect, test, vi } from 'vitest';
import { grid } from '../../src/render/grid.js';
import { statsText } from '../../src/render/stats/tables.js';
import { PLAIN } from '../../src/render/text.js';
import { assessed } from '../support/assessed.js';
import { block, join, record2, uint } from '../support/bytes.js';

const terminal = { palette: PLAIN, columns: 80 };
const spyOnLibrary = () => vi.spyOn(Table.prototype, 'toString');
afterEach(() => vi.restoreAllMocks());

const ROWS = [
  ['one', '1', 'some words that are too many for a narrow column'],
  ['two\nlines', '1,000', ''],
  ['', '', 'x'.repeat(50)],
];

test.each([
  ['boxed', 80, { head: ['A', 'B', 'C'], numeric: [1] }],
  ['wrapped', 40, { flexible: 2 }],
  ['bare', 40, { head: ['A', 'B', 'C'], numeric: [1] }],
])('a %s table looks the same with and without cli-table3', (_name, columns, options) => {
  const palette = { ...PLAIN, heading: (text) => `\x1b[1m${text}\x1b[22m` };
  const library = spyOnLibrary();
  const [usual, quick] = [false, true].map((isOneOfMany) =>
    grid(ROWS, { palette, columns }, { ...options, isOneOfMany }),
  );
  expect([quick, library.mock.calls.length]).toEqual([usual, 1]);
});

test.each([
  ['a cell of many lines', [['a', 'line\n'.repeat(199_999)]], 200_000],
  ['a cell that wraps to many lines', [['a', `${'word '.repeat(13_999)}word`]], 1000],
  ['many rows', Array(200_000).fill(['a', 'b']), 200_000],
])('%s is drawn whole, without cli-table3', (_name, rows, lines) => {
  const library = spyOnLibrary();
  expect(grid(rows, terminal, { flexible: 1 }).match(/^│/gm)).toHaveLength(lines);
  expect(library).not.toHaveBeenCalled();
});

test('cli-table3 gets no cell of several lines', () => {
  const library = spyOnLibrary();
  grid(ROWS, { ...terminal, columns: 40 }, { flexible: 2 });
  const cells = [...library.mock.contexts[0]].flat();
  expect(cells.filter((cell) => cell.includes('\n') || cell.length > 40)).toEqual([]);
});

test.each([
  [1, 2],
  [50, 0],
])('the statistics of %i sources have %i tables by cli-table3', (count, tables) => {
  const { stats } = assessed(join(Array.from({ length: count }, (_, id) => block(record2({ I010: uint(id + 1, 2) })))));
  const library = spyOnLibrary();
  expect(statsText({ ...stats, targetList: undefined }, terminal).match(/^Source /gm)).toHaveLength(count);
  expect(library).toHaveBeenCalledTimes(tables);
});
