/** Healthy feeds that look faulty at first sight, and short faults that a figure over the whole recording would hide. */

import { describe, expect, test } from 'vitest';
import { simulate } from '../simulator/simulate.js';
import { assessed } from '../support/assessed.js';
import { cli } from '../support/cli.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const NOON = 43200;
const ITEMS = ['I010', 'I040', 'I016', 'I073', 'I075', 'I077', 'I080', 'I090', 'I130', 'I145', 'I160', 'I210'];
const STATION = {
  start: NOON,
  seconds: 420,
  targets: 24,
  density: 'terminal',
  period: 4,
  order: 'spread',
  edition: '2.4',
  container: 'pcap',
  recordsPerBlock: 1,
  otherCategories: [],
  items: Object.fromEntries(ITEMS.map((name) => [name, 1])),
};
const isOn = (time) => time >= NOON + 120 && time < NOON + 270;

/** An edit that changes each entry of a stream in place, and drops those for which `change` gives false. */
const each = (change) =>
  function* (stream) {
    for (const entry of stream) if (change(entry) !== false) yield entry;
  };
const faultsOf = (edits, options?) => assessed(simulate(1, { ...STATION, ...options }, edits).input).verdict.faults;
const faultsIn = (...words) => cli(['assess', '--format', 'json', ...words]).json.faults;

describe('no fault is found', () => {
  test('in the hole that --from leaves in a recording across midnight', () => {
    const path = file('midnight.pcap', simulate(1, { ...STATION, start: 86400 - 120 }).input);
    expect(faultsIn(path, '--from', '00:02')).toEqual([]);
  });

  test('in the files of two stations that were captured at different times', () => {
    const paths = [0, 30, 7200].map((later, SIC) =>
      file(`${SIC}.pcap`, simulate(1, { ...STATION, seconds: 90, start: NOON + later, source: { SAC: 1, SIC } }).input),
    );
    expect(faultsIn(...paths)).toEqual([]);
  });

  test('if three weak aircraft miss most of their periods, while one strong aircraft keeps them', () => {
    const weak = each(({ sighting: { aircraft, count } }) => aircraft.number % 8 === 0 || count % 6 === 0);
    expect(faultsOf({ messages: weak }, { targets: 8, period: 1, seconds: 200 })).toEqual([]);
  });
});

describe('a fault of 150 s is found', () => {
  const found = (checks, cause) => [
    {
      checks: expect.arrayContaining([checks]),
      cause,
      from: expect.stringMatching(/^12:0[12]/),
      seconds: expect.closeTo(150, -2),
    },
  ];

  test('positions that are sent late, although they are under 5% of the reports', () => {
    const late = each(({ time, items }) => {
      if (isOn(time)) items.I077 += 8;
    });
    expect(faultsOf({ messages: late }, { seconds: 4000, targets: 8, container: 'raw' })).toMatchObject(
      found('latency', 'station'),
    );
  });

  test('a delay that grows and drains', () => {
    const queue = each((datagram) => {
      if (isOn(datagram.time)) datagram.time += 0.4 * (75 - Math.abs(datagram.time - NOON - 195));
    });
    expect(faultsOf({ datagrams: queue })).toMatchObject(found('delivery', 'network'));
  });

  test('a clock that stands still', () => {
    const stopped = each(({ time, items }) => {
      for (const name of isOn(time) ? ['I073', 'I075', 'I077'] : []) items[name] &&= NOON + 120;
    });
    expect(faultsOf({ messages: stopped })).toMatchObject(found('time-base', 'station'));
  });
});

test('two items that vanish at different times get a sentence each', () => {
  const vanish = each(({ time, items }) => {
    if (time > NOON + 90 && time < NOON + 180) delete items.I145;
    if (time > NOON + 300) delete items.I210;
  });
  expect(
    faultsOf({ messages: vanish })
      .map(({ message }) => /I021\/\d+/.exec(message)[0])
      .sort(),
  ).toEqual(['I021/145', 'I021/210']);
});
