import { expect, test } from 'vitest';
import { Random } from '../../samples/random.js';
import { Statistics } from '../../src/measure/statistics.js';
import { statsJson } from '../../src/render/stats/json.js';
import { Traffic } from '../../src/traffic/traffic.js';
import { feed, feedTraffic } from '../support/analyse.js';
import { block, record2 } from '../support/bytes.js';

const [DAY, STEP, FLIGHT_SECONDS] = [86400, 4, 1800];
const TEMPLATE = block(record2({ I130: '000000 000000', I073: '000000', I077: '000000' }));
const [LAT, ADDRESS, POSITION_TIME, SENT_TIME] = [10, 16, 19, 23];

function report(address, seconds, latitude, sent = seconds) {
  const bytes = Buffer.from(TEMPLATE);
  bytes.writeIntBE(Math.round((latitude * 2 ** 23) / 180), LAT, 3);
  bytes.writeUIntBE(address, ADDRESS, 3);
  bytes.writeUIntBE((seconds % DAY) * 128, POSITION_TIME, 3);
  bytes.writeUIntBE((sent % DAY) * 128, SENT_TIME, 3);
  return bytes;
}

test.each([1, 2])('three days of synthetic traffic give their known figures (seed %i)', (seed) => {
  const random = new Random(seed);
  const [start, end, fleet] = [50_000, 50_000 + 3 * DAY, 26];
  const blocks = [];
  const known = { copies: 0, wrongTimes: 0, outages: 0 };
  let copy: Buffer | undefined;
  for (let seconds = start; seconds <= end; seconds += STEP) {
    // Each aircraft flies north for half an hour, and is back at its start after 13 hours.
    const flight = Math.floor(seconds / FLIGHT_SECONDS);
    const flown = seconds % FLIGHT_SECONDS;
    if (flight % 20 === 0 && flown >= 600 && flown < 600 + 56) {
      if (flown === 600) known.outages++;
      continue;
    }
    const isWrong = flown === 1200 && random.chance(0.1);
    const sent = isWrong ? seconds + random.pick([300, 3000, DAY / 2, DAY - 3000]) : seconds;
    blocks.push(report(1 + (flight % fleet), seconds, 40 + flown / 500, sent));
    if (copy) blocks.push(copy);
    known.copies += copy ? 1 : 0;
    known.wrongTimes += isWrong ? 1 : 0;
    copy = !isWrong && random.chance(0.2) ? blocks.at(copy ? -2 : -1) : undefined;
  }
  const statistics = new Statistics();
  const stats = statsJson(statistics, [feedTraffic(statistics, Buffer.concat(blocks))], undefined, true);
  expect(known.wrongTimes).toBeGreaterThan(5);
  expect(stats).toMatchObject({
    records: blocks.length,
    targets: fleet,
    timeSpan: { seconds: 3 * DAY },
    problems: [
      { code: 'time-jump', count: known.wrongTimes },
      { code: 'duplicate-record', count: known.copies },
    ],
    sources: [
      { outages: { count: known.outages, seconds: 60 * known.outages }, updateInterval: { median: STEP, p95: STEP } },
    ],
  });
  expect(stats.targetList.reduce((sum, { flights }) => sum + flights, 0)).toBe((3 * DAY) / FLIGHT_SECONDS + 1);
});

test('the model forgets the silent, so what it holds does not grow with the days', () => {
  const model = new Traffic({ record: () => {}, damage: () => {} });
  const sizes = [];
  for (let day = 0; day < 3; day++) {
    // A new aircraft every 20 s.
    feed(
      model,
      Buffer.concat(
        Array.from({ length: DAY }, (_, second) => report(Math.floor((day * DAY + second) / 20), second, 40)),
      ),
    );
    sizes.push(model.targets.targets.size);
  }
  expect(Math.max(...sizes)).toBeLessThan(DAY / 20);
});
