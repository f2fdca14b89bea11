import { either, has } from '../base/numbers.js';
import { secondsBetween } from '../records/time-of-day.js';
import { timeOfDayOf } from '../records/time-text.js';
import type { SharedTime, SourceClock } from './source-clock.js';

/** No period of status reports is longer, so a larger lead or lag is a matter of clocks. */
export const LONGEST_PERIOD_SECONDS = 130;
const SKEW_TOLERANCE_SECONDS = 10;

/** Puts a station's own reports on the time scale of its target reports. They do not move that clock. */
export class StatusClock {
  private last = Number.NaN;
  private lastCapture = Number.NaN;
  /** The clock of the target reports at the last status report, and how far that report was from it. */
  private lastNow = Number.NaN;
  private lastSkew = Number.NaN;
  private correction = 0;

  constructor(
    private readonly clock: SourceClock,
    private readonly shared: SharedTime,
  ) {}

  /** NaN if there is nothing to go by. */
  withDay(timeOfDay: number, capture: number): number {
    const { now } = this.clock;
    const isTrafficFlowing = now !== this.lastNow && has(now);
    const afterLast = this.last + either(capture - this.lastCapture, 0);
    const expected = isTrafficFlowing
      ? now
      : either(afterLast, either(this.shared.now, either(timeOfDay, timeOfDayOf(capture))));
    let time = either(expected + secondsBetween(expected, timeOfDay + this.correction), expected);
    const skew = isTrafficFlowing ? time - now : Number.NaN;
    // Twice the same distance from the target reports round it: the station keeps two clocks.
    if (Math.abs(skew) > LONGEST_PERIOD_SECONDS && Math.abs(skew - this.lastSkew) < SKEW_TOLERANCE_SECONDS) {
      this.correction -= skew;
      time = now;
    }
    [this.last, this.lastCapture, this.lastNow, this.lastSkew] = [time, capture, now, skew];
    this.shared.latestStatus = time;
    return time;
  }
}
