/** How often each aircraft is reported. */

import { perSighting } from '../sighting.js';

/** Each new interval keeps this much of the weight of those before it, so about the last twenty count. */
const MEMORY = 0.95;
/** Reports that are closer than this belong together, as a position and a velocity that are sent in two records do. */
const SAME_MOMENT_SECONDS = 0.2;
/** An aircraft that returns after a longer silence had left the coverage, so its rhythm is learnt afresh. */
const LONGEST_INTERVAL_SECONDS = 60;
/** An aircraft must be followed for this long, and for this many intervals, before its rhythm is known. */
const [KNOWN_AFTER_SECONDS, KNOWN_AFTER_INTERVALS] = [15, 3];

export class Rhythm {
  /** The time of the aircraft's last report. */
  last = Number.NaN;
  private since = Number.NaN;
  private intervals = 0;
  private sum = 0;
  private sumOfSquares = 0;

  get isKnown(): boolean {
    return this.intervals >= KNOWN_AFTER_INTERVALS && this.last - this.since >= KNOWN_AFTER_SECONDS;
  }

  /** The mean interval, weighted by length, so that an aircraft which is heard in fits and starts has a long one. */
  get usualInterval(): number {
    return this.sumOfSquares / this.sum;
  }

  /** Gives the interval that a report ends, or NaN. An interval that spans `lastDropout` is not the aircraft's habit. */
  add(time: number, lastDropout: number): number {
    const { last } = this;
    const interval = time - last;
    if (!(Math.abs(interval) <= LONGEST_INTERVAL_SECONDS)) {
      this.last = this.since = time;
      this.intervals = this.sum = this.sumOfSquares = 0;
      return Number.NaN;
    }
    if (interval < SAME_MOMENT_SECONDS) return Number.NaN;
    this.last = time;
    if (last <= lastDropout && lastDropout < time) return interval;
    this.intervals++;
    this.sum = MEMORY * this.sum + interval;
    this.sumOfSquares = MEMORY * this.sumOfSquares + interval * interval;
    return interval;
  }
}

export const rhythmOf = perSighting(() => new Rhythm());
