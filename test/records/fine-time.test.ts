import { expect, test } from 'vitest';
import { fineTimeError } from '../../src/records/fine-time.js';
import { simulate } from '../simulator/simulate.js';
import { analyse, codesOf, feed } from '../support/analyse.js';
import { block, record2 } from '../support/bytes.js';

const ITEMS = { I010: 1, I040: 1, I080: 1, I090: 1, I130: 1, I073: 1, I074: 1, I075: 1, I076: 1 };
const STATION = { edition: '2.4', items: ITEMS, period: 0, container: 'raw', otherCategories: [] };

const shareWarned = ({ input }) => {
  const { records } = analyse(input);
  return records.filter((line) => codesOf(line).includes('time-precision')).length / records.length;
};

test.each([true, false])('a healthy station has no warning, if it rounds its coarse times: %s', (roundsTimes) => {
  expect(shareWarned(simulate(1, { ...STATION, roundsTimes, reports: 1000 }))).toBe(0);
});

test('a fraction that is scaled wrongly has the warning', () => {
  function* messages(stream) {
    for (const message of stream) {
      if (message.items.I074) message.items.I074.TOMRP *= 0.8674;
      yield message;
    }
  }
  expect(shareWarned(simulate(1, { ...STATION, reportsVelocityAlone: false }, { messages }))).toBeGreaterThan(0.8);
});

test.each([
  ['no fine time', {}, Number.NaN],
  ['the error mark', { I074: 'c0000000' }, Number.NaN],
  ['the same second', { I074: '10000000' }, 0.25],
  ['the second after', { I074: '50000000' }, 0.75],
  ['the second before', { I074: '90000000' }, 1.25],
  ['a worse time of the velocity', { I074: '20000000', I075: '000040', I076: '00000000' }, 0.5],
])('the error with %s', (_name, items, seconds) => {
  const errors = [];
  const sink = { record: (record) => errors.push(fineTimeError(record)), damage() {} };
  feed(sink, block(record2({ I073: '000040', ...items })), { edition: '2.7' });
  expect(errors).toEqual([seconds]);
});
