/** Holds the way that an aircraft has moved against the velocity that it reports. Distances are in metres. */

import { has } from '../../base/numbers.js';
import { fieldReader } from '../../codec/field-reader.js';
import type { RecordFinding } from '../../records/findings.js';
import { viewOf } from '../../records/view.js';
import type { Observation } from '../../traffic/observation.js';
import { RADIANS } from '../../traffic/position-judge.js';
import { degreesEast } from '../cause.js';
import { perSighting, type Sighting } from './sighting.js';

const readVelocity = fieldReader({ milesPerSecond: 'I160.GS', track: 'I160.TA' });

export const METRES_PER_NM = 1852;
export const METRES_PER_DEGREE = 111_195;
/** Over a shorter time, the errors of single positions would outweigh the way flown. */
const SHORTEST_HOP_SECONDS = 2;
/** An older velocity may no longer hold. */
const OLDEST_VELOCITY_SECONDS = 3;
/** Slower aircraft hover and turn too freely. This is about 60 kt. */
const LEAST_SPEED = 30;
/** In a sharper turn, the mean of two velocities does not give the way between them. */
const SHARPEST_TURN_DEGREES = 20;
/** Two files whose times lie further apart are separate recordings. */
export const FILE_GAP_SECONDS = 60;

/** The way from one position of an aircraft to the next. It is filled anew for the next hop. */
export class Hop {
  /** The two position times. `to` is earlier if the clock stepped back. */
  from = 0;
  to = 0;
  east = 0;
  north = 0;
  /** The mean of the velocities at both ends, in metres a second. */
  speedEast = 0;
  speedNorth = 0;
  speed = 0;
}

const lastStateOf = perSighting(() => ({
  time: Number.NaN,
  lat: Number.NaN,
  lon: Number.NaN,
  file: undefined as string | undefined,
  track: Number.NaN,
  speedEast: Number.NaN,
  speedNorth: Number.NaN,
  /** The latest velocity, which may have come in a later record. */
  latestTime: Number.NaN,
  latestSpeed: Number.NaN,
  latestTrack: Number.NaN,
}));

/** Fills in `hop` if the record ends one, and says whether it does. */
export function measureHop(hop: Hop, record: RecordFinding, seen: Observation, sighting: Sighting): boolean {
  if (!sighting.isAirborne || sighting.kind !== 'real') return false;
  const last = lastStateOf(sighting);
  const { milesPerSecond, track } = readVelocity(record);
  if (has(track)) {
    last.latestTime = seen.time;
    last.latestSpeed = milesPerSecond * METRES_PER_NM;
    last.latestTrack = track;
  }
  const { position, positionTime } = seen;
  const seconds = Math.abs(positionTime - last.time);
  const hasVelocity = Math.abs(seen.time - last.latestTime) <= OLDEST_VELOCITY_SECONDS;
  if (position === 'moved' || position === 'corrects') last.track = Number.NaN;
  if (position !== 'fits' || !has(positionTime) || !hasVelocity || seconds < SHORTEST_HOP_SECONDS) return false;

  const { lat, lon } = viewOf(record);
  const speedEast = last.latestSpeed * Math.sin(last.latestTrack * RADIANS);
  const speedNorth = last.latestSpeed * Math.cos(last.latestTrack * RADIANS);
  hop.from = last.time;
  hop.to = positionTime;
  hop.east = degreesEast(last.lon, lon) * METRES_PER_DEGREE * Math.cos(((lat + last.lat) / 2) * RADIANS);
  hop.north = (lat - last.lat) * METRES_PER_DEGREE;
  hop.speedEast = (speedEast + last.speedEast) / 2;
  hop.speedNorth = (speedNorth + last.speedNorth) / 2;
  hop.speed = Math.sqrt(hop.speedEast ** 2 + hop.speedNorth ** 2);
  const isStraight = Math.abs(degreesEast(last.track, last.latestTrack)) <= SHARPEST_TURN_DEGREES;
  const isOneRecording = record.file === last.file || seconds <= FILE_GAP_SECONDS;
  last.time = positionTime;
  last.lat = lat;
  last.lon = lon;
  last.file = record.file;
  last.track = last.latestTrack;
  last.speedEast = speedEast;
  last.speedNorth = speedNorth;
  return isStraight && isOneRecording && hop.speed >= LEAST_SPEED;
}
