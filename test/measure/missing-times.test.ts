import { expect, test } from 'vitest';
import { sourceFacts } from '../../src/render/stats/facts.js';
import { conditionOf } from '../../src/select/where/condition.js';
import { feed } from '../support/analyse.js';
import { assessed } from '../support/assessed.js';
import { block, join, record2, uint } from '../support/bytes.js';

const positions = (itemsAt) =>
  join([1, 2, 3].map((second) => block(record2({ I130: `20000${second} 000000`, ...itemsAt(second) }))));

test('without times, outages and gaps are unknown, and the reason is the missing time', () => {
  const { stats, verdict } = assessed(positions(() => ({})));
  const reasons = Object.fromEntries(verdict.sources[0].checks.map(({ name, reason }) => [name, reason]));
  expect(sourceFacts(stats.sources[0])).toContainEqual(['Outages', 'unknown, as no record has a time']);
  expect(reasons).toMatchObject({
    outage: 'no record has a time that can be trusted',
    'update-probability': 'no position has a time that can be trusted',
    'long-gaps': 'no position has a time that can be trusted',
  });
});

test('with times, no outage is none', () => {
  const { stats } = assessed(positions((second) => ({ I073: uint(128 * second, 3) })));
  expect(sourceFacts(stats.sources[0])).toContainEqual(['Outages', 'none over 10 s']);
});

test.each([
  ['flags != "ground"', [true, false, true]],
  ['flags not in ["ground", "test"]', [true, false, false]],
  ['flags == "ground"', [false, true, false]],
  ['flags', [false, true, true]],
])('a record with no flag has an empty list of them: %s', (text, expected) => {
  const [condition, results] = [conditionOf(text), []];
  const input = join(['08', '09 40', '09 10'].map((I040) => block(record2({ I040 }))));
  feed({ record: (record) => results.push(condition.test(record)) }, input);
  expect(results).toEqual(expected);
});
