/** What must hold for the feed of a healthy station. */

import assert from 'node:assert/strict';
import { angleTo } from '../../samples/flights.js';
import { layoutOf } from '../../src/codec/editions.js';
import { pathsOf } from '../../src/codec/structure.js';
import { check, decode, encode } from '../../src/index.js';
import { CONTAINERS } from '../simulator/containers.js';
import { DAY } from '../simulator/items.js';
import { simulate } from '../simulator/simulate.js';

/** Holds that `check` finds this many records and no error or warning, with the rules across records. */
export async function assertAllClear(input, count, options?) {
  const { records, problems } = await check(input, options);
  const found = problems.filter(({ severity }) => severity !== 'notice').map(({ code }) => code);
  assert.deepEqual({ records, found }, { records: count, found: [] });
}

function assertNear(found, wanted, tolerance, what, circle = Infinity) {
  const error = Math.abs(found - wanted);
  // The slack is for the ten decimals of a line.
  if (!(Math.min(error, Math.abs(circle - error)) <= tolerance + 1e-9))
    assert.fail(`${what} is ${found}, but ${wanted} was sent`);
}

/** Holds each decoded value within half an LSB of the simulator's own, which no encoder has rounded. */
function assertValues(found, sent, nodes, path = '') {
  if (typeof sent !== 'object') {
    const { content } = nodes.get(path);
    const { lsb, unit } = content?.options?.[1] ?? content ?? {};
    if (lsb) assertNear(found, sent, lsb[0] / lsb[1] / 2, path, unit === '°' ? 360 : Infinity);
    else assert.equal(found, sent, `${path} is ${found}, but ${sent} was sent`);
    return;
  }
  for (const key of new Set([...Object.keys(sent), ...Object.keys(found)])) {
    const inner = Array.isArray(sent) ? path : path ? `${path}.${key}` : key;
    // No record names its edition, and a later one reads a flag of 0 where an earlier one has a spare bit.
    if (sent[key] === undefined) assert.ok(path && found[key] === 0, `${inner} was not sent`);
    else assertValues(found[key] ?? assert.fail(`${inner} is missing`), sent[key], nodes, inner);
  }
}

/** The everyday view against the aircraft itself. These tolerances are not taken from the product's layouts. */
function assertTruth(line, { items, sighting: { aircraft, position, velocity } }) {
  assert.equal(line.address, aircraft.address);
  if (items.I170) assert.equal(line.callsign, aircraft.callsign);
  if (position) {
    assertNear(line.lat, position.lat, 180 / 2 ** 23, 'lat');
    assertNear(line.lon, position.lon, 180 / 2 ** 23, 'lon', 360);
    assertNear(line.timeOfDay, position.time % DAY, 1 / 128, 'timeOfDay', DAY);
  }
  if (items.I145 !== undefined) assertNear(line.flightLevel, position.level, 1 / 4, 'flightLevel');
  if (items.I160 && items.I040.GBS !== 1) {
    assertNear(line.groundSpeedKt, velocity.speedKt, 3600 / 2 ** 14, 'groundSpeedKt');
    assertNear(angleTo(line.trackDeg, velocity.track), 0, 360 / 2 ** 16 + 0.005, 'the error of trackDeg');
  }
}

function assertArrival(line, { arrival }, { container, midnight }) {
  const { clock } = CONTAINERS[container];
  if (clock === 'capture') assertNear(Date.parse(line.time) / 1000 - midnight, arrival, 0.0011, 'time');
  if (clock === 'recorder') assertNear(line.recordedTimeOfDay, arrival % DAY, 0.01, 'recordedTimeOfDay', DAY);
}

export async function assertEveryRecord({ scenario, reports, input }, options = {}) {
  await assertAllClear(input, reports.length, options);
  const lines = decode(input, options);
  assert.equal(lines.length, reports.length);
  const nodes = pathsOf(layoutOf(scenario.edition));
  for (const [index, line] of lines.entries()) {
    const report = reports[index];
    assert.equal(line.status, 'ok');
    assert.deepEqual(encode([line]).subarray(3), Uint8Array.from(report.bytes));
    assertValues(line.items, report.items, nodes);
    assertTruth(line, report);
    assertArrival(line, report, scenario);
  }
}

export const SOUND_PROPERTIES = {
  'a sound feed gives every record, with no error and no warning': async (random) => {
    const feed = simulate(random.integer(0, 2 ** 31), {
      reports: random.pick([1, random.integer(2, 40), 150, 150, 300, 300, 300, 2500]),
      // A gateway may gather records for as long as it takes to fill a block.
      holdSeconds: random.chance(0.5) ? Infinity : undefined,
    });
    const options = random.chance(0.25) ? { edition: feed.scenario.edition } : {};
    try {
      await assertEveryRecord(feed, options);
    } catch (error) {
      const { container, edition, reports, recordsPerBlock } = feed.scenario;
      const shape = `${reports} reports of ${edition}, ${recordsPerBlock} a block, in ${container}`;
      throw new Error(`${shape}, read with ${JSON.stringify(options)}: ${error.message}`, { cause: error });
    }
  },
};
