import { has } from '../base/numbers.js';
import { SECONDS_PER_DAY } from '../codec/definitions/common.js';
import { secondsBetween } from '../records/time-of-day.js';

const HOUR = 3600;

/**
 * Gives dates to the times of day of data that is being written, one at a time. It cannot wait for later times, so it
 * goes only part of the way after a leap.
 */
export class DayClock {
  private latest = Number.NaN;
  private dayStart = 0;

  /** In seconds since the first day's start. */
  unwrap(timeOfDay: number): number {
    if (!(timeOfDay < SECONDS_PER_DAY)) return Number.NaN;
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
    this.latest = Math.abs(step) > HOUR ? this.latest + step / 4 : time;
    return time;
  }
}
