import { either, has } from '../../base/numbers.js';
import { SECONDS_PER_DAY } from '../../codec/definitions/common.js';
import { captureTimeOfDay, secondsBetween } from '../../records/time-of-day.js';
import { Histogram } from '../histogram.js';
import type { KeptRecord, Pair, SideIndex } from './kept-record.js';

const MICROSECONDS = 1e6;

/** How much later B was captured than A, over the pairs. */
export class Delays {
  readonly histogram = new Histogram(MICROSECONDS);
  min = Infinity;
  max = -Infinity;
  /** Pairs whose captures are half a day or more apart, which is no delay. */
  farApart = 0;

  add({ a, b }: Pair): void {
    const delay = has(a.seconds + b.seconds)
      ? b.seconds - a.seconds + (b.nanoseconds - a.nanoseconds) / 1e9
      : secondsBetween(arrivalOf(a), arrivalOf(b));
    if (Math.abs(delay) >= SECONDS_PER_DAY / 2) {
      this.farApart++;
      return;
    }
    this.histogram.add(delay);
    if (delay < this.min) this.min = delay;
    if (delay > this.max) this.max = delay;
  }

  /** The longest that the side's records have come after their partners. */
  longestLagOf(side: SideIndex): number {
    return Math.max(0, side === 1 ? this.max : -this.min);
  }
}

/** A recorder's file has only the time of day. */
function arrivalOf(record: KeptRecord): number {
  return either(record.recordedTimeOfDay, captureTimeOfDay(record));
}
