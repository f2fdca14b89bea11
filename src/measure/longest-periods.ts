import type { Period } from '../select/time-window.js';

/** Keeps the longest of some periods, longest first, and counts them all. */
export class LongestPeriods<Kept extends Period> {
  count = 0;
  seconds = 0;
  readonly longest: Kept[] = [];

  constructor(private readonly kept = 10) {}

  add(period: Kept): void {
    this.count++;
    this.seconds += period.seconds;
    if (period.seconds <= (this.longest[this.kept - 1]?.seconds ?? 0)) return;
    this.longest.push(period);
    this.longest.sort((a, b) => b.seconds - a.seconds).splice(this.kept);
  }

  /** For a period that may show twice, as in the files of two LANs. Of two that start together, the longer stays. */
  addOnce(period: Kept): void {
    const index = this.longest.findIndex(({ from }) => from === period.from);
    if (index >= 0) {
      if (this.longest[index].seconds >= period.seconds) return;
      this.count--;
      this.seconds -= this.longest.splice(index, 1)[0].seconds;
    }
    this.add(period);
  }
}
