/** From a sighting to the items of its report. */

import { RADIANS } from '../../samples/flights.js';
import { targetItems0, targetItems2 } from '../../samples/traffic.js';
import { layoutOf } from '../../src/codec/editions.js';
import { compass } from './sphere.js';

export const DAY = 86400;

const OF_POSITION = ['I071', 'I073', 'I074', 'I130', 'I131', 'I140', 'I145'];
const OF_VELOCITY = ['I072', 'I075', 'I076', 'I150', 'I151', 'I152', 'I155', 'I157', 'I160', 'I165', 'I230'];

/** Some stations round a time to 1/128 s, and others cut it off. */
const ticks = (time, { roundsTimes }) => Math.floor(128 * time + (roundsTimes ? 0.5 : 0)) / 128;
export const timeOfDay = (time, scenario) => ticks(time, scenario) % DAY;

/** A coarse time that was rounded up into the next second gets FSI 2. */
function preciseTime(time, scenario) {
  const second = Math.floor(time);
  const TOMRP = Math.floor((time - second) * 2 ** 30) / 2 ** 30;
  return { FSI: ticks(time, scenario) >= second + 1 ? 2 : 0, TOMRP };
}

/** The last half step before the antimeridian would round to +180°, which no item holds. */
const storableLongitude = (lon) => (lon > 180 - 180 / 2 ** 24 ? -180 : lon);

/** What both families of editions send alike. The air is calm and standard, so air data follow from the motion. */
function airData({ level, speedKt, track, turnRate }, aircraft, scenario) {
  const kelvin = Math.max(216.65, 288.15 - 0.198 * level);
  return {
    I140: 100 * level + scenario.geometricExcess * (level - scenario.fieldLevel),
    I150: { IM: 1, AS: speedKt / (38.968 * Math.sqrt(kelvin)) },
    I152: compass(track - scenario.variation),
    I230: Math.atan((speedKt * turnRate * RADIANS) / 19.06) / RADIANS,
    I220: { TMP: kelvin - 273.15 },
    I110: { TIS: { NAV: 1, NVB: 1 } },
    I148: aircraft.mopsVersion < 2 ? { MV: 0, AH: 0, AM: 0, ALT: selectedFeet(aircraft) } : undefined,
  };
}

const selectedFeet = ({ kind, cruiseLevel }) => (kind === 'arrival' ? 3000 : 100 * cruiseLevel);
const geometricRate = ({ feetPerMinute }, { geometricExcess }) => feetPerMinute * (1 + geometricExcess / 100);

/** BDS 4,0 with the selected altitude alone. */
function selectedAltitudeRegister(aircraft) {
  const start = 0x8000 | (Math.round(selectedFeet(aircraft) / 16) << 3);
  return { BDSDATA: start.toString(16).toUpperCase().padEnd(14, '0'), BDS1: 4, BDS2: 0 };
}

function allItems2({ time, aircraft, position, velocity, dBm }, motion, scenario) {
  const { isOnGround } = motion;
  const items = targetItems2(aircraft, motion, isOnGround, scenario.edition);
  const [positionTime, velocityTime] = [position?.time ?? time, velocity?.time ?? time];
  const age = (then) => Math.round(10 * (time - then)) / 10;
  items.I071 = items.I073 = timeOfDay(positionTime, scenario);
  items.I074 = preciseTime(positionTime, scenario);
  items.I077 = timeOfDay(time, scenario);
  items.I016 = scenario.period;
  items.I132 = Math.round(dBm);
  items.I400 = scenario.receiver;
  items.I210.VN = aircraft.mopsVersion;
  items.I295 = { TRD: age(positionTime), QI: age(positionTime) };
  if (aircraft.mopsVersion === 0) Object.assign(items, { I090: { NUCRNACV: 2, NUCPNIC: 7 }, I008: undefined });
  if (isOnGround) {
    items.RE.SGV.STP = Number(motion.speedKt < 0.125);
    return items;
  }
  items.I072 = items.I075 = timeOfDay(velocityTime, scenario);
  items.I076 = preciseTime(velocityTime, scenario);
  items.I151 = { RE: 0, TAS: motion.speedKt };
  items.I157 = { RE: 0, GVR: geometricRate(motion, scenario) };
  items.I165 = { TAR: motion.turnRate };
  items.I250 = [selectedAltitudeRegister(aircraft)];
  if (velocity) items.I295.GV = age(velocityTime);
  return Object.assign(items, airData(motion, aircraft, scenario));
}

function allItems0({ aircraft, position, velocity, dBm }, motion, scenario) {
  const items = targetItems0(aircraft, motion, motion.isOnGround, scenario.edition);
  items.I030 = timeOfDay((position ?? velocity).time, scenario);
  Object.assign(items, { I032: 1 / 256, I095: 2, I200: 0, I131: Math.round(2 * (dBm + 110)) });
  if (motion.isOnGround) return items;
  const { speedKt, turnRate, feetPerMinute } = motion;
  return Object.assign(items, airData(motion, aircraft, scenario), {
    I151: speedKt,
    I155: feetPerMinute,
    I157: geometricRate(motion, scenario),
    I165: Math.abs(turnRate) < 0.25 ? { TI: 3 } : { TI: turnRate < 0 ? 1 : 2, ROT: turnRate },
    I146: { SAS: 1, SRC: 2, ALT: selectedFeet(aircraft) },
  });
}

/** The position is that of one message, and the velocity that of another. On the ground one message has both. */
function motionOf({ position, velocity }) {
  const { lat, lon, level, isOnGround } = position ?? velocity;
  const { speedKt, track, turnRate, feetPerMinute } = isOnGround ? (position ?? velocity) : (velocity ?? position);
  return { lat, lon: storableLongitude(lon), level, isOnGround, speedKt, track, turnRate, feetPerMinute };
}

export function itemsOfSighting(sighting, scenario) {
  const { aircraft, position, velocity, count } = sighting;
  const motion = motionOf(sighting);
  const all = (layoutOf(scenario.edition).family === 2 ? allItems2 : allItems0)(sighting, motion, scenario);
  all.I010 = scenario.source;
  // A vendor's own bytes, here a checksum of sorts, so that every value occurs.
  all.SP = (Math.imul(aircraft.number + count, 0x9e3779b1) >>> 0).toString(16).toUpperCase().padStart(8, '0');
  const hasVelocity = motion.isOnGround || (velocity && !velocity.isOnGround);
  const items = {};
  for (const name in scenario.items) {
    const isUnknown = (!position && OF_POSITION.includes(name)) || (!hasVelocity && OF_VELOCITY.includes(name));
    if (!isUnknown && all[name] !== undefined && count % scenario.items[name] === 0) items[name] = all[name];
  }
  return items;
}

/** Which items a station sends, each with its interval: 1 for every report of a target, 10 for every tenth. */
export function chooseItems(edition, random) {
  const { record, mandatory, family } = layoutOf(edition);
  // I021/260 would make an event of a sound feed.
  const names = record.subfields.flatMap((item) => (item && item.name !== 'I260' ? item.name : []));
  const last = random.integer(names.indexOf(family === 2 ? 'I090' : 'I210'), names.length - 1);
  const sent = names.slice(0, random.chance(0.2) ? undefined : last + 1);
  const share = random.between(0.3, 1);
  const items = {};
  for (const name of sent)
    if (name === names[last] || random.chance(share)) items[name] = random.chance(0.8) ? 1 : random.pick([2, 10, 50]);
  const always = [...mandatory, family === 2 ? random.pick(['I130', 'I131']) : 'I130'];
  if (family === 2) {
    always.push(random.pick(['I071', 'I073']));
    if (items.I160) always.push(random.pick(['I072', 'I075']));
    if (items.I074) always.push('I073');
    if (items.I076) always.push('I075');
  }
  for (const name of always) items[name] = 1;
  return items;
}
