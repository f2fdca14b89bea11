import type { Period } from '../select/time-window.js';

const PERIODS_KEPT = 10;

/** Keeps the longest of some periods, longest first, and counts them all. */
export class LongestPeriods<Kept extends Period> {
  count = 0;
  seconds = 0;
  readonly longest: Kept[] = [];

  add(period: Kept): void {
    this.count++;
    this.seconds += period.seconds;
    if (period.seconds <= (this.longest[PERIODS_KEPT - 1]?.seconds ?? 0)) return;
    this.longest.push(period);
    this.longest.sort((a, b) => b.seconds - a.seconds).splice(PERIODS_KEPT);
  }
}
