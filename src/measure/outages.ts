import { has } from '../codec/numbers.js';
import type { Observation } from '../traffic/observation.js';
import { OUTAGE_SECONDS } from '../traffic/source-clock.js';

const OUTAGES_KEPT = 10;

/** The silences of one source. It is given all the source's records, whichever targets are selected. */
export class Outages {
  count = 0;
  seconds = 0;
  readonly longest: { from: number; seconds: number }[] = [];
  private latest = Number.NaN;

  add({ time, silence }: Observation): void {
    // A silence that began before the first record, or outside the times that were asked for, is not ours to count.
    if (silence > OUTAGE_SECONDS && time - this.latest <= silence + OUTAGE_SECONDS) {
      this.count++;
      this.seconds += silence;
      this.longest.push({ from: time - silence, seconds: silence });
      this.longest.sort((a, b) => b.seconds - a.seconds).splice(OUTAGES_KEPT);
    }
    if (silence > 0 || !has(this.latest)) this.latest = time;
  }
}
