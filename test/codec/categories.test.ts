import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { block, join, record2, uint } from '../support/bytes.js';
import { jsonLines } from '../support/cli.js';

const run = (words, input?) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'test/codec/made-up-category.ts', ...words.split(' ')], { input })
    .stdout;

const cooling = (seconds, fan) => join('1a 000a e0 0102', uint(seconds * 128, 3), uint(fan, 1));
const report = (seconds) => block(record2({ I073: uint(seconds * 128, 3) }));
const input = join(report(10), cooling(10, 0), report(12), cooling(12, 1), report(15), cooling(15, 0));

test('a category that is only registered is decoded, and its lines encode to the same bytes', () => {
  const text = run('decode --categories all', input);
  const items = { I010: { SAC: 1, SIC: 2 }, I020: 12, I030: 1 };
  expect(jsonLines(text.toString())[3]).toMatchObject({ type: 'service', category: 26, timeOfDay: 12, items });
  expect([...run('encode', text)]).toEqual([...input]);
});

test('its fields can be named and explained', () => {
  const rows = run('decode --categories 26 --where I026/030==1 --fields utc,I026/030', input);
  expect(jsonLines(rows.toString())).toEqual([{ utc: '00:00:12.000', 'I026/030': 1 }]);
  expect(run('explain 26').toString()).toMatch(/I026\/030 .* Fan/);
});

test('what it says of the station counts in the verdict', () => {
  const [{ checks }] = JSON.parse(run('assess --format json', input).toString()).sources;
  expect(checks.find(({ name }) => name === 'station-status')).toMatchObject({ verdict: 'fail', value: 3 });
});
