/**
 * Finds the times when nothing arrived, and then the reports of that time came at once. The delay leaps up, and falls back
 * over several datagrams. After a step of either clock, the delay stays where it is, or falls back in one leap.
 */

import { has } from '../../../base/numbers.js';
import { duration } from '../../../base/wording.js';
import type { Origin } from '../../../capture/payload.js';
import { secondsBetween } from '../../../records/time-of-day.js';
import { LATE_SECONDS } from '../../../traffic/source-clock.js';
import type { Incident } from '../incident.js';
import { addIncident } from './add-incident.js';

/** The delay of a healthy feed varies by less than this. A stall must add twice as much. */
const JITTER_SECONDS = 1;
/** The delay must have been steady for this long before a stall. It never is, if the capture's times are made up. */
const STEADY_SECONDS = 5;
/** Fewer late datagrams than this may have been reordered, or have waited to fill. */
const LATE_DATAGRAMS = 3;
/** A backlog shrinks by at least this much each second. A clock that is slewed back is slower. */
const SLOWEST_CATCH_UP = 0.1;

interface Backlog {
  from: number;
  /** The greatest delay, and the arrival of the datagram that had it. */
  peak: number;
  peakArrival: number;
  /** How far the delay has fallen from the peak while the datagrams were still late. */
  caughtUp: number;
  datagrams: number;
}

export class Stalls {
  readonly incidents: Incident[] = [];
  /** The report time in which the delay was steady, so that a stall would have shown. */
  secondsWatched = 0;
  /** The datagram that is being read. Its newest report counts, as the others waited for the block to fill. */
  private origin: Origin | undefined;
  private time = Number.NaN;
  private arrival = Number.NaN;
  private delay = Number.NaN;
  private tolerance = JITTER_SECONDS;
  /** What the datagrams before it showed. */
  private newest = Number.NaN;
  private lastArrival = Number.NaN;
  private usualDelay = Number.NaN;
  private steadySince = Number.NaN;
  private backlog: Backlog | undefined;

  /** `age` is how much older than its report the time may be, in a record that does not say when it was sent. */
  add(origin: Origin, time: number, arrival: number, delay: number, age: number): void {
    if (origin !== this.origin) this.endDatagram();
    else if (time <= this.time) return;
    this.origin = origin;
    this.time = time;
    this.arrival = arrival;
    this.delay = delay;
    this.tolerance = JITTER_SECONDS + age;
  }

  endDatagram(): void {
    const { time, arrival, newest } = this;
    if (!has(time)) return;
    const wait = secondsBetween(this.lastArrival, arrival);
    this.lastArrival = arrival;
    if (time <= newest && time > newest - LATE_SECONDS) return;
    if (this.backlog) this.followBacklog(this.backlog);
    else this.followDelay(wait);
    this.newest = time;
  }

  private followDelay(wait: number): void {
    const { time, arrival, delay, tolerance, newest } = this;
    const excess = delay - this.usualDelay;
    const wasSteady = newest - this.steadySince >= STEADY_SECONDS + tolerance;
    if (Math.abs(excess) <= tolerance) {
      if (wasSteady && time > newest) this.secondsWatched += time - newest;
    } else if (wasSteady && Math.min(excess, wait) > tolerance + JITTER_SECONDS)
      this.backlog = { from: time, peak: delay, peakArrival: arrival, caughtUp: 0, datagrams: 1 };
    else this.settleOnDelay();
  }

  private followBacklog(backlog: Backlog): void {
    const { arrival, delay, tolerance, usualDelay } = this;
    if (delay - usualDelay <= tolerance) {
      if (backlog.datagrams >= LATE_DATAGRAMS && backlog.caughtUp >= tolerance) this.keep(backlog);
      this.backlog = undefined;
      return;
    }
    if (delay > backlog.peak + tolerance) [backlog.peak, backlog.peakArrival] = [delay, arrival];
    backlog.datagrams++;
    backlog.caughtUp = Math.max(backlog.caughtUp, backlog.peak - delay);
    const waited = Math.abs(secondsBetween(backlog.peakArrival, arrival)) - STEADY_SECONDS;
    if (backlog.caughtUp < SLOWEST_CATCH_UP * waited) this.settleOnDelay();
  }

  private settleOnDelay(): void {
    this.backlog = undefined;
    this.usualDelay = this.delay;
    this.steadySince = this.time;
  }

  private keep({ from, peak }: Backlog): void {
    const seconds = peak - this.usualDelay;
    const what = `reports were held up for up to ${duration(seconds)}, and then arrived at once`;
    addIncident(this.incidents, { from, seconds, cause: 'network', what });
  }
}
