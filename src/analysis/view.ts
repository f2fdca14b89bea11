/** The everyday view of a record, which means the same in every edition. */
import { SECONDS_PER_DAY } from '../codec/definitions/common.js';
import { type Digest, has } from '../codec/digest.js';

/** Address, callsign and squawk are raw bits. What the record does not have is NaN. */
export class View {
  address = Number.NaN;
  callsign = Number.NaN;
  squawk = Number.NaN;
  timeOfDay = Number.NaN;
  lat = Number.NaN;
  lon = Number.NaN;
  flightLevel = Number.NaN;
  groundSpeedKt = Number.NaN;
  trackDeg = Number.NaN;

  fill(digest: Digest): void {
    this.address = digest.address;
    this.callsign = digest.callsign > 0 && digest.callsign !== ALL_SPACES ? digest.callsign : Number.NaN;
    this.squawk = digest.squawk;
    this.timeOfDay = either(positionTime(digest), either(digest.time072, either(digest.time075, digest.time077)));
    this.lat = either(digest.lat131, digest.lat130);
    this.lon = either(digest.lon131, digest.lon130);
    this.flightLevel = digest.flightLevel;
    const onSurface = has(digest.surfaceSpeed) && (digest.onGround === 1 || !has(digest.groundSpeed));
    const surfaceTrack = digest.surfaceTrackValid === 1 ? digest.surfaceTrack : Number.NaN;
    this.groundSpeedKt = hundredths(onSurface ? digest.surfaceSpeed : digest.groundSpeed * 3600);
    this.trackDeg = hundredths(onSurface ? surfaceTrack : digest.track);
  }

  /** Whether there is a position that lies on the globe. */
  get hasPosition(): boolean {
    return Math.abs(this.lat) <= 90 && Math.abs(this.lon) <= 180;
  }
}

const ALL_SPACES = 0x820820820820;
const EMERGENCY_SQUAWKS = [0o7500, 0o7600, 0o7700];

export function either(first: number, second: number): number {
  return has(first) ? first : second;
}

function hundredths(value: number): number {
  return Math.round(value * 100) / 100;
}

export function positionTime(digest: Digest): number {
  return either(digest.time071, either(digest.time073, digest.time030));
}

export function isEmergency(digest: Digest): boolean {
  return (
    digest.priority > 0 ||
    digest.emergency0 > 0 ||
    digest.militaryEmergency === 1 ||
    digest.surveillanceStatus === 1 ||
    (digest.priority3Populated === 1 && digest.priority3 > 0) ||
    (digest.squawk >= EMERGENCY_SQUAWKS[0] && EMERGENCY_SQUAWKS.includes(digest.squawk))
  );
}

/** The seconds from one time of day to another, the short way round midnight. */
export function secondsBetween(from: number, to: number): number {
  const difference = to - from;
  return difference - SECONDS_PER_DAY * Math.round(difference / SECONDS_PER_DAY);
}
