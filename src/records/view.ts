/** The everyday view of a record, which means the same in every edition. */

import { SECONDS_PER_DAY } from '../codec/definitions/common.js';
import { type Digest, has } from '../codec/digest.js';

/** Address, callsign and squawk are raw bits. What the record does not have is NaN. */
export class View {
  constructor(readonly digest: Digest) {}

  get address(): number {
    return this.digest.address;
  }

  get callsign(): number {
    const { callsign } = this.digest;
    return callsign > 0 && callsign !== ALL_SPACES ? callsign : Number.NaN;
  }

  get squawk(): number {
    return this.digest.squawk;
  }

  get timeOfDay(): number {
    const { digest } = this;
    const time = positionTime(digest);
    return has(time) ? time : either(digest.time072, either(digest.time075, digest.time077));
  }

  get lat(): number {
    return either(this.digest.lat131, this.digest.lat130);
  }

  get lon(): number {
    return either(this.digest.lon131, this.digest.lon130);
  }

  get flightLevel(): number {
    return this.digest.flightLevel;
  }

  get groundSpeedKt(): number {
    return hundredths(this.isOnSurface ? this.digest.surfaceSpeed : this.digest.groundSpeed * 3600);
  }

  get trackDeg(): number {
    const { track, surfaceTrack, surfaceTrackValid } = this.digest;
    if (!this.isOnSurface) return hundredths(track);
    return surfaceTrackValid === 1 ? hundredths(surfaceTrack) : Number.NaN;
  }

  private get isOnSurface(): boolean {
    const { surfaceSpeed, onGround, groundSpeed } = this.digest;
    return has(surfaceSpeed) && (onGround === 1 || !has(groundSpeed));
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
  if (Math.abs(difference) < SECONDS_PER_DAY / 2) return difference;
  return difference - SECONDS_PER_DAY * Math.round(difference / SECONDS_PER_DAY);
}
