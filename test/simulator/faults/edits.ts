/** The parts from which the faults make their edits. */

import { DAY, itemsOfSighting, timeOfDay } from '../items.js';
import { randomFor } from '../seeds.js';
import { travel } from '../sphere.js';
import type { Strike } from './fault.js';

export const METRES_PER_NM = 1852;
export const NO_POSITION = { I071: undefined, I073: undefined, I074: undefined, I130: undefined, I131: undefined };
/** The first extent of I021/040, which the simulator leaves out in the air. */
export const NO_FLAGS = { DCR: 0, GBS: 0, SIM: 0, TST: 0, SAA: 0, CL: 0 };

export const isDuring = ({ from, to }: Strike, time: number): boolean => time >= from && time < to;

/** Whether an aircraft is among a share of the fleet. The same aircraft are picked each time. */
export const isAmong = (percent: number, { sighting }): boolean =>
  100 * randomFor({ seed: sighting.aircraft.number }, 'fleet').next() < percent;

/** While the fault lasts, `change` gives what takes the place of each element: one, or a list, which may be empty. */
function during(strike: Strike, change) {
  return (stream, scenario) => [...stream].flatMap((one) => (isDuring(strike, one.time) ? change(one, scenario) : one));
}

export const eachMessage = (strike: Strike, change) => ({ messages: during(strike, change) });

export const eachReport = (strike: Strike, change) =>
  eachMessage(strike, (message, scenario) => (message.sighting ? change(message, scenario) : message));

/** The datagrams keep their order, whatever times they are given. */
export const eachDatagram = (strike: Strike, change) => ({ datagrams: during(strike, change) });

/** `patchOf` gives the items that change in a report, or nothing to leave the report alone. */
export const patchReports = (strike: Strike, patchOf) =>
  eachReport(strike, (report, scenario) => patched(report, patchOf(report, scenario)));

export const loseReports = (strike: Strike, isLost) =>
  eachReport(strike, (report, scenario) => (isLost(report, scenario) ? [] : report));

export const inOrderOfTime = (stream) => [...stream].sort((a, b) => a.time - b.time);

/** A copy of a message with other items. An item that the patch has as undefined is left out. */
export function patched(message, patch) {
  if (!patch) return message;
  const items = {};
  for (const [name, value] of Object.entries({ ...message.items, ...patch }))
    if (value !== undefined) items[name] = value;
  return { ...message, items, bytes: undefined };
}

/** Each aircraft keeps the values that these items had when the fault began. */
export function freeze(strike: Strike, names: readonly string[], isAffected = (_report): boolean => true) {
  const firstItems = new Map();
  return patchReports(strike, (report) => {
    const { items } = report;
    if (!isAffected(report) || names.some((name) => items[name] === undefined)) return undefined;
    if (!firstItems.has(items.I080)) firstItems.set(items.I080, items);
    return Object.fromEntries(names.map((name) => [name, firstItems.get(items.I080)[name]]));
  });
}

export const placedAt = ({ lat, lon }) => ({ I130: { LAT: lat, LON: lon }, I131: { LAT: lat, LON: lon } });

export const movedBy = ({ sighting }, bearing: number, metres: number) =>
  placedAt(travel(sighting.position, bearing, metres / METRES_PER_NM));

export function withoutQuality({ items: { I090 } }) {
  return { I090: { ...I090, NUCPNIC: 0, ...('NACP' in I090 && { NACP: 0, PIC: 0 }) } };
}

/** A message as stamped by clocks that are ahead by so many seconds: that of the receiver, and that of the sender. */
export function restamped(message, scenario, reception: number, sending = reception) {
  // A day is added, so that no time of day is negative.
  const time = message.time + DAY + sending;
  const { sighting } = message;
  if (!sighting) return patched(message, { I070: timeOfDay(time, scenario) });
  const [position, velocity] = [sighting.position, sighting.velocity].map(
    (state) => state && { ...state, time: state.time + DAY + reception },
  );
  return patched(message, itemsOfSighting({ ...sighting, time, position, velocity }, scenario));
}

/** The reports of a fixed target at the station, one each period. `flags` go into I021/040. */
export function fixedTarget(scenario, flags: object) {
  const { start, seconds, period, latency, source, site, fieldLevel } = scenario;
  return Array.from({ length: Math.floor(seconds / period) }, (_, index) => {
    const heard = start + period * index;
    const items = {
      I010: source,
      I040: { ATP: 0, ARC: 0, RC: 0, RAB: 0, ...NO_FLAGS, ...flags },
      I080: 'DFFFFE',
      I090: { NUCRNACV: 0, NUCPNIC: 8 },
      I210: { VNS: 0, VN: 2, LTT: 2 },
      I145: fieldLevel,
      I016: period,
      I073: timeOfDay(heard, scenario),
      I077: timeOfDay(heard + latency, scenario),
      ...placedAt(site),
    };
    return { time: heard + latency, category: 21, items };
  });
}
