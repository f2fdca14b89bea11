/** Other tests take the simulator's feeds for healthy, so here they are held against themselves. */

import { describe, expect, test } from 'vitest';
import { angleTo, RADIANS } from '../../samples/flights.js';
import { feed } from '../support/analyse.js';
import { DAY } from './items.js';
import { scenarioOf } from './scenario.js';
import { simulate, streamOf } from './simulate.js';
import { milesBetween } from './sphere.js';

const NAMES = 'I010 I040 I080 I090 I131 I073 I074 I075 I077 I132 I140 I145 I155 I160'.split(' ');
const STATION = { edition: '2.7', items: Object.fromEntries(NAMES.map((name) => [name, 1])), otherCategories: [] };

const secondsFrom = (from, to) => ((to - from + 1.5 * DAY) % DAY) - DAY / 2;
const most = (values) => values.reduce((max, value) => Math.max(max, Math.abs(value)), 0);

/** In metres from the centre of the Earth, which needs no care at a pole or the antimeridian. */
function vectors({ I131: { LAT, LON }, I160: { GS, TA } }) {
  const [[sinLat, cosLat], [sinLon, cosLon], [east, north]] = [LAT, LON, TA].map((angle) =>
    [Math.sin, Math.cos].map((part) => part(angle * RADIANS)),
  );
  const place = [cosLat * cosLon, cosLat * sinLon, sinLat];
  const heading = [-east * sinLon - north * sinLat * cosLon, east * cosLon - north * sinLat * sinLon, north * cosLat];
  return { place: place.map((part) => 6_371_000 * part), velocity: heading.map((part) => 1852 * GS * part) };
}

describe.each([
  ['on the equator', { lat: 0.01, lon: -0.01 }],
  ['on the antimeridian', { lat: -17, lon: 179.95 }],
  ['near the pole', { lat: 88.5, lon: 40 }],
])('half an hour across midnight, %s', (_name, site) => {
  const scenario = scenarioOf(3, { ...STATION, site, start: DAY - 900, seconds: 1800, targets: 16, period: 4 });
  const reports = [...streamOf(scenario, 'messages')];
  const latest = new Map();
  const pairs = reports.flatMap(({ items }) => {
    const before = latest.get(items.I080);
    latest.set(items.I080, items);
    return before ? [[before, items, secondsFrom(before.I073, items.I073)]] : [];
  });
  const inFlight = pairs.filter(([from, to, seconds]) => from.I160 && to.I160 && seconds < 6);

  test('positions follow from velocities, and levels from vertical rates', () => {
    const metresOff = inFlight.map(([from, to, seconds]) => {
      const [a, b] = [from, to].map(vectors);
      const off = (axis) => b.place[axis] - a.place[axis] - (seconds * (a.velocity[axis] + b.velocity[axis])) / 2;
      return Math.hypot(off(0), off(1), off(2));
    });
    const feetOff = inFlight.map(
      ([from, to, seconds]) => 100 * (to.I145 - from.I145) - (seconds * (from.I155.BVR + to.I155.BVR)) / 120,
    );
    expect(inFlight.length).toBeGreaterThan(2000);
    // A velocity may be two seconds older than its position, which shows in a turn.
    expect(most(metresOff)).toBeLessThan(100);
    expect(metresOff.filter((metres) => metres > 3).length).toBeLessThan(inFlight.length / 5);
    expect(most(feetOff)).toBeLessThan(50);
  });

  test('the times agree', () => {
    const ages = reports.map(({ items }) => secondsFrom(items.I073, items.I077));
    expect(ages.filter((age) => age < 0 || age > 4.3)).toEqual([]);
    const precise = ({ I073, I074 }) => Math.floor(I073) - (I074.FSI === 2 ? 1 : 0) + I074.TOMRP;
    expect(most(reports.map(({ items }) => precise(items) - items.I073))).toBeLessThan(1 / 128);
  });

  test('aircraft climb, turn, land and take off, and are on the ground only at the airport', () => {
    const landings = pairs.filter(([from, to]) => !from.I040.GBS && to.I040.GBS);
    const takeOffs = pairs.filter(([from, to]) => from.I040.GBS && !to.I040.GBS);
    const climbs = inFlight.filter(([from, to]) => to.I145 > from.I145 + 1);
    const turns = inFlight.filter(([from, to]) => Math.abs(angleTo(to.I160.TA, from.I160.TA)) > 8);
    for (const events of [landings, takeOffs, climbs, turns]) expect(events.length).toBeGreaterThan(0);
    expect(most(landings.map(([from]) => from.I145 - scenario.fieldLevel))).toBeLessThan(1);
    const onGround = reports.filter(({ items }) => items.I040.GBS);
    expect(most(onGround.map(({ sighting }) => milesBetween(site, sighting.position)))).toBeLessThan(5);
  });

  test('signals weaken with range, and reports thin out at the edge', () => {
    const share = ({ I131 }) => milesBetween(site, { lat: I131.LAT, lon: I131.LON }) / scenario.rangeNm;
    const meanIn = (from, to, measure) => {
      const band = pairs.filter(([, items]) => share(items) >= from && share(items) < to);
      return band.reduce((sum, pair) => sum + measure(pair), 0) / band.length;
    };
    const [signal, interval] = [([, items]) => items.I132, ([, , seconds]) => seconds];
    expect(meanIn(0.9, 1, signal)).toBeLessThan(meanIn(0.1, 0.3, signal) - 10);
    expect(meanIn(0.98, 1, interval)).toBeGreaterThan(1.1 * meanIn(0.1, 0.3, interval));
    expect(most(reports.map(({ items }) => share(items)))).toBeLessThan(1.01);
  });
});

test('a seed gives the same bytes again, and an option changes no other choice', () => {
  expect(simulate(5).input.equals(simulate(5).input)).toBe(true);
  expect(scenarioOf(5, { period: 12 })).toEqual({ ...scenarioOf(5), period: 12 });
});

test('the reports of the station on itself can be read, and say what it does', () => {
  const options = { otherCategories: [23, 25, 247, 48], edition: '2.4', period: 2, reports: 5 };
  const { input, scenario } = simulate(6, options);
  const said = {};
  const service = ({ reading, problems: [problem] }) => Object.assign(said, reading.items, problem && { problem });
  feed({ record: () => {}, damage: () => {}, service }, input);
  expect(said).toMatchObject({ I010: scenario.source, I101: { RP: 2 }, I550: [{ CAT: 21, MAIN: 2, SUB: 4 }] });
  expect(said.I600.LON).toBeCloseTo(scenario.site.lon, 6);
  expect(said.problem).toBeUndefined();
});

test('a feed without end gives its first chunks at once', () => {
  const [first, second] = streamOf(scenarioOf(7, { reports: Infinity, container: 'raw', otherCategories: [] }));
  expect([first[0], second[0]]).toEqual([21, 21]);
});
