import { describe, expect, test } from 'vitest';
import { DEFAULT_DST, DEFAULT_SRC, pcapHeader, pcapPacket } from '../../src/capture/pcap-writer.js';
import { scenarioOf } from '../simulator/scenario.js';
import { simulate, streamOf } from '../simulator/simulate.js';
import { ratingOf } from '../support/rating-of.js';

const NOON = 43200;
const ITEMS = { I010: 1, I040: 1, I080: 1, I090: 1, I130: 1, I073: 1, I077: 1, I145: 1, I016: 10 };
const STATION = { start: NOON, seconds: 180, targets: 10, pauseSeconds: 0, otherCategories: [], container: 'pcap' };
const PACKING = { recordsPerBlock: 1, blocksPerDatagram: 1 };
const FEEDS = {
  'data-driven': { edition: '2.4', items: ITEMS, period: 0, targets: 6, reportsVelocityAlone: false },
  spread: { edition: '2.1', items: ITEMS, period: 2, order: 'spread' },
  bursts: { edition: '2.4', items: ITEMS, period: 4, order: 'address' },
  'edition 0.26': { edition: '0.26', period: 2, order: 'trackNumber' },
};

const optionsOf = (feed, options?) => ({ ...STATION, ...PACKING, ...FEEDS[feed], ...options });
const rated = (input) => ratingOf('delivery', input).json;
const secondOf = (clock) => clock.split(':').reduce((sum, part) => 60 * sum + Number(part), 0) - NOON;
const failure = (cause, words) => ({ verdict: 'fail', cause, message: expect.stringContaining(words) });

/** The datagrams of a healthy feed, with times that count from its start. */
function datagramsOf(feed, options?) {
  const datagrams = [...streamOf(scenarioOf(1, optionsOf(feed, options)), 'datagrams')];
  return datagrams.map(({ time, bytes }) => ({ time: time - NOON, bytes }));
}

const between = (datagrams, from, to) => datagrams.filter(({ time }) => time >= from && time < to);
const inOrder = (...lists) => lists.flat().sort((a, b) => a.time - b.time);
const retimed = (datagrams, timeOf) => datagrams.map((each, index) => ({ ...each, time: timeOf(each.time, index) }));
const raw = (datagrams) => Buffer.concat(datagrams.map(({ bytes }) => bytes));

function capture(datagrams) {
  const packets = datagrams.map(({ time, bytes: payload, src = DEFAULT_SRC, dst = DEFAULT_DST }) => {
    const [seconds, nanoseconds] = [NOON + Math.floor(time), Math.floor((time % 1) * 1e9)];
    return pcapPacket({ seconds, nanoseconds, src, dst, payload }, false);
  });
  return Buffer.concat([pcapHeader(false), ...packets]);
}

describe.each(Object.keys(FEEDS))('a feed of the kind "%s"', (feed) => {
  const sent = datagramsOf(feed);

  test('passes if it is healthy', () => {
    expect(rated(capture(sent))).toMatchObject({ verdict: 'pass', value: 0 });
  });

  test('fails for a stall, and gives its time', () => {
    const json = rated(capture(retimed(sent, (time) => (time > 80 && time < 100 ? 100 : time))));
    expect(json).toMatchObject(failure('network', 'arrived at once'));
    expect(Math.abs(secondOf(json.periods[0].from) - 80)).toBeLessThan(4);
    expect(Math.abs(json.value - 20)).toBeLessThan(4);
  });

  test('fails for dropouts, but not for one alone', () => {
    expect(rated(raw(sent.filter(({ time }) => time % 60 < 52 || time % 60 >= 56)))).toMatchObject(
      failure('unknown', 'dropped out 3 times'),
    );
    expect(rated(raw(sent.filter(({ time }) => time < 100 || time > 104))).verdict).toBe('pass');
  });

  test.each([
    ['steps forth and back', (time) => (time > 60 && time < 90 ? time + 18 : time)],
    ['steps and is slewed back', (time) => (time > 60 ? time + Math.max(0, 4 - (time - 60) / 25) : time)],
    ['drifts', (time) => 1.05 * time],
    ['replays it faster', (time) => time / 20],
    ['replays it in chunks', (time) => 4 * Math.floor(time / 10)],
    ['is made up', (_time, index) => (180 * index) / sent.length],
  ])('does not fail if the clock of the capture %s', (_name, timeOf) => {
    expect(rated(capture(retimed(sent, timeOf))).verdict).not.toBe('fail');
  });

  test('passes if datagrams come twice or out of order', () => {
    const late = retimed(sent, (time, index) => time + (index % 13 === 0 ? index % 7 : 0));
    expect(rated(capture(inOrder(late, late))).verdict).toBe('pass');
  });
});

test('a block that waits to fill is no stall', () => {
  const sent = datagramsOf('spread', { targets: 3, recordsPerBlock: 12, holdSeconds: 9 });
  expect(rated(capture(sent)).verdict).not.toBe('fail');
});

test("steps of the station's clock are no dropouts", () => {
  function* messages(stream) {
    for (const message of stream) {
      const step = 5 * Math.floor((message.time - NOON) / 50);
      for (const item of ['I073', 'I077']) message.items[item] += step;
      yield message;
    }
  }
  expect(rated(simulate(1, optionsOf('spread'), { messages }).input).verdict).toBe('pass');
});

test('aircraft that vanish while one target goes on are no dropouts', () => {
  function* messages(stream) {
    let survivor: unknown;
    for (const message of stream) {
      survivor ??= message.sighting.aircraft;
      if (message.time < NOON + 100 || message.sighting.aircraft === survivor) yield message;
    }
  }
  const options = optionsOf('spread', { targets: 40, seconds: 120 });
  expect(rated(simulate(1, options, { messages }).input).verdict).toBe('pass');
});

describe('two flows', () => {
  const onA = datagramsOf('spread');
  const via = (route) => onA.map((each) => ({ ...each, time: each.time + 0.002, ...route }));
  const onB = via({ src: { address: Uint8Array.of(192, 0, 2, 2), port: 8600 } });
  const onNewPort = via({ src: { address: Uint8Array.of(192, 0, 2, 2), port: 9000 } });

  test.each([
    ['the second stops', inOrder(onA, between(onB, 0, 100)), 80, '192.0.2.2:8600'],
    ['the first stops', inOrder(between(onA, 0, 30), onB), 150, '192.0.2.1:8600'],
    ['one pauses', inOrder(onA, between(onB, 0, 60), between(onB, 100, 200)), 40, '192.0.2.2:8600'],
  ])('fail if %s', (_name, datagrams, seconds, sender) => {
    const json = rated(capture(datagrams));
    expect(json).toMatchObject(failure('network', `the flow from ${sender} to 239.0.0.21:8600 was silent`));
    expect(Math.abs(json.value - seconds)).toBeLessThan(3);
  });

  test.each([
    ['both go on', inOrder(onA, onB)],
    ['one changes its port', inOrder(onA, between(onB, 0, 90), between(onNewPort, 90, 200))],
    ['one takes over', inOrder(between(onA, 0, 90), between(onB, 90, 200))],
    ['one takes over after an overlap', inOrder(between(onA, 0, 90), between(onB, 60, 200))],
    ['they take turns', inOrder(between(onA, 0, 60), between(onB, 60, 120), between(onA, 120, 200))],
    ['they are read one after the other', [...onA, ...onB]],
    ['a longer one is read after a shorter', [...between(onA, 0, 90), ...onB]],
  ])('pass if %s', (_name, datagrams) => {
    expect(rated(capture(datagrams)).verdict).toBe('pass');
  });
});

describe('the declared period', () => {
  /** Between 60 and 150 s, a service of 2 s sends only the reports that `keeps` picks. */
  const thinned = (keeps, options?) =>
    simulate(1, optionsOf('spread', { seconds: 210, ...options }), {
      *messages(stream) {
        for (const message of stream) {
          const second = message.time - NOON;
          if (!message.sighting || second < 60 || second > 150 || keeps(message.sighting)) yield message;
        }
      },
    }).input;

  test.each([
    ['I021/016', {}],
    ['I023/101', { edition: '0.26', items: undefined, otherCategories: [23] }],
  ])('of %s must be kept', (_name, options) => {
    const json = rated(thinned(({ count }) => count % 2 === 0, options));
    expect(json).toMatchObject(failure('station', 'declares a period of 2 s'));
    expect(Math.abs(secondOf(json.periods[0].from) - 60)).toBeLessThan(6);
    expect(Math.abs(secondOf(json.periods[0].to) - 150)).toBeLessThan(6);
  });

  test('is kept although single reports are lost', () => {
    expect(rated(thinned(({ count, aircraft }) => (count + aircraft.number) % 5 < 3)).verdict).toBe('pass');
  });
});

test('one aircraft in a raw file is too little to tell', () => {
  expect(rated(raw(datagramsOf('spread', { targets: 1 })))).toMatchObject({ verdict: 'unrated' });
});

test.each([1, 2, 3, 4, 5, 6])('the healthy feed of seed %i does not fail', (seed) => {
  expect(rated(simulate(seed, { seconds: 300, reports: 1500, targets: 1 + 2 * seed }).input).verdict).not.toBe('fail');
});
