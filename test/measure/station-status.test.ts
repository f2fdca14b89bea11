import { expect, test } from 'vitest';
import { simulate } from '../simulator/simulate.js';
import { ratingOf } from '../support/rating-of.js';

const NOON = 43200;
const STATION = { start: NOON, seconds: 120, targets: 2, period: 4, statusPeriod: 4, container: 'raw' };
const [TIS_B, UAT] = [5, 3];
const [FAILED, DISABLED, STARTING] = [1, 2, 5];

/** `edit` gives the records that take the place of a status report. It is told whether the minute of the fault is on. */
function rated(category, edit) {
  function* messages(stream) {
    for (const message of stream) {
      const isOn = message.time >= NOON + 32 && message.time < NOON + 92;
      if (message.category !== category) yield message;
      else for (const items of [edit(message.items, isOn)].flat()) yield { ...message, items };
    }
  }
  const { input } = simulate(1, { ...STATION, otherCategories: [category] }, { messages });
  const { json, incidents } = ratingOf('station-status', input);
  return { ...json, remarks: incidents.flatMap(({ isRemark, what }) => (isRemark ? what : [])).join() };
}

const during = (change) => (items, isOn) => (isOn ? { ...items, ...change } : items);
const system = (fields) => during({ I100: { NOGO: 0, OPS: 0, SSTAT: 0, ...fields } });
const service = (STAT) => (items, isOn) => (isOn && items.I110 ? { ...items, I110: { STAT } } : items);
const secondService =
  (STYP, STAT, SID = 2) =>
  (items) =>
    items.I110 ? [{ ...items, I015: { SID, STYP }, I110: { STAT } }, items] : items;

test.each([
  ['undefined', 25, system({ SSTAT: 3 })],
  ['self-test failed', 25, during({ I105: [8] })],
  ['test target failed', 25, during({ I105: [9] })],
  ['out of operation (maintenance)', 25, system({ OPS: 2 })],
  ['out of operation (stopped by the operator)', 25, during({ I105: [7] })],
  ['out of operation (disabled)', 23, service(DISABLED)],
])('"%s" fails', (words, category, edit) => {
  expect(rated(category, edit)).toMatchObject({ verdict: 'fail', value: 60, message: expect.stringContaining(words) });
});

test.each([
  ['standby', 25, system({ OPS: 1 })],
  ['time source coasting', 25, during({ I105: [3] })],
  ['component 7 failed', 25, during({ I120: [{ CID: 7, ERRC: 0, CS: 1 }] })],
  ['starting', 23, service(STARTING)],
  ['service 2 (TIS-B over 1090 ES) failed', 23, secondService(TIS_B, FAILED)],
  ['service 1 (TIS-B over 1090 ES) failed', 23, secondService(TIS_B, FAILED, 1)],
  ['service 2 out of operation', 23, secondService(UAT, DISABLED)],
  ['(1090TISB) failed', 25, (items) => [items, { ...system({ SSTAT: 1 })(items, true), I015: 2, I020: '1090TISB' }]],
])('"%s" passes, and is told', (words, category, edit) => {
  expect(rated(category, edit)).toMatchObject({ verdict: 'pass', remarks: expect.stringContaining(words) });
});

test('a second ADS-B service that has failed is a fault', () => {
  expect(rated(23, secondService(UAT, FAILED)).verdict).toBe('fail');
});

test("each service has its own view of the station's state", () => {
  const edit = (items, isOn) =>
    items.I100
      ? [
          { ...items, I100: { ...items.I100, NOGO: Number(isOn) } },
          { ...items, I015: { SID: 2, STYP: 2 } },
        ]
      : items;
  expect(rated(23, edit)).toMatchObject({ verdict: 'fail', value: 60 });
});

test('an error clears without I025/100, at the second report that has none', () => {
  const edit = ({ I100: _left, ...items }, isOn) => (isOn ? { ...items, I105: [5] } : items);
  expect(rated(25, edit)).toMatchObject({ verdict: 'fail', value: 64 });
});
