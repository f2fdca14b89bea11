import { either, has } from '../base/numbers.js';
import { captureTime } from '../capture/payload.js';
import { secondsBetween } from '../records/time-of-day.js';
import type { Excerpt } from '../select/excerpts.js';

/** A step back of more than this, or in report times a step either way, is a break in the recording. */
const BREAK_SECONDS = 60;

/** When each datagram of a replay is due: by capture time, else the recorder's time, else report time. */
export class Schedule {
  private elapsed = 0;
  private latest = Number.NaN;
  private count = 0;
  private passStart = 0;

  /** In seconds from the first datagram. It never runs backwards. */
  secondsUntil({ origin, timeOfDay }: Excerpt): number {
    const captured = captureTime(origin);
    const time = either(captured, either(origin.recordedTimeOfDay, timeOfDay));
    const step = has(captured) ? time - this.latest : secondsBetween(this.latest, time);
    const isReportTime = !has(captured) && !has(origin.recordedTimeOfDay);
    const isBreak = !has(step) || step < -BREAK_SECONDS || (isReportTime && step > BREAK_SECONDS);
    if (!isBreak && step > 0) this.elapsed += step;
    if (has(time) && (isBreak || step > 0)) this.latest = time;
    this.count++;
    return this.elapsed;
  }

  /** The recording starts again, one average interval after its end; after a second if it took no time. */
  restart(): void {
    this.elapsed += (this.elapsed - this.passStart) / Math.max(1, this.count - 1) || 1;
    this.passStart = this.elapsed;
    this.latest = Number.NaN;
    this.count = 0;
  }
}
