import { has } from '../base/numbers.js';
import type { Period } from '../select/time-window.js';
import type { Observation } from '../traffic/observation.js';
import { OUTAGE_SECONDS } from '../traffic/source-clock.js';
import { LongestPeriods } from './longest-periods.js';

/** The silences of one source. It is given all the source's records, whichever targets are selected. */
export class Outages extends LongestPeriods<Period> {
  private latest = Number.NaN;

  /** Without a time there is nothing to measure a silence by. */
  get isKnown(): boolean {
    return has(this.latest);
  }

  observe({ time, silence }: Observation): void {
    // A silence that began before the first record, or outside the times that were asked for, is not ours to count.
    if (silence > OUTAGE_SECONDS && time - this.latest <= silence + OUTAGE_SECONDS)
      this.add({ from: time - silence, seconds: silence });
    if (silence > 0 || !has(this.latest)) this.latest = time;
  }
}
