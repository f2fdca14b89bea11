import type { Origin } from '../capture/payload.js';
import { SECONDS_PER_DAY } from '../codec/definitions/common.js';
import { has } from '../codec/digest.js';
import type { RecordFinding } from '../records/findings.js';
import { either, secondsBetween } from '../records/view.js';

const HOUR = 3600;

/** The time of day of a report: when it was sent, else its own, else when it was recorded or captured. */
export function reportTime({ digest, view, block }: RecordFinding): number {
  const sent = either(digest.time077, view.timeOfDay);
  if (has(sent)) return sent;
  return either(block.origin.recordedTimeOfDay, captureTimeOfDay(block.origin));
}

export function captureTimeOfDay({ seconds, nanoseconds }: Origin): number {
  return seconds - SECONDS_PER_DAY * Math.floor(seconds / SECONDS_PER_DAY) + nanoseconds / 1e9;
}

/** Turns times of day into a time that runs on across midnight, in seconds since the first day's start. */
export class DayClock {
  private latestCapture = Number.NaN;
  private dayStart = 0;

  /** A clock that joins others starts from their time, to be on the same day. */
  constructor(private latest = Number.NaN) {}

  /** The capture time, if there is one, shows gaps of more than half a day. */
  unwrap(timeOfDay: number, captureSeconds = Number.NaN): number {
    if (!(timeOfDay < SECONDS_PER_DAY)) return Number.NaN;
    if (Math.abs(captureSeconds - this.latestCapture) > HOUR) this.latest += captureSeconds - this.latestCapture;
    this.latestCapture = captureSeconds;
    const sameDay = timeOfDay + this.dayStart;
    if (Math.abs(sameDay - this.latest) <= HOUR) {
      this.latest = sameDay;
      return sameDay;
    }
    const step = secondsBetween(this.latest, timeOfDay);
    const time = has(step)
      ? timeOfDay + SECONDS_PER_DAY * Math.round((this.latest + step - timeOfDay) / SECONDS_PER_DAY)
      : timeOfDay;
    this.dayStart = time - timeOfDay;
    // Only part of a long step is taken, so that one wild time cannot carry the clock into another day.
    this.latest = Math.abs(step) > HOUR ? this.latest + step / 4 : time;
    return time;
  }
}
