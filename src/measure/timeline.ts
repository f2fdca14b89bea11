import { has } from '../base/numbers.js';
import type { Severity } from '../codec/problems.js';

const MAX_BINS = 300;

export type Series = 'records' | Exclude<Severity, 'notice'>;
export type Counts = Record<Series, number>;

/** Counts over time. The bins double in width as the time grows, so their number is bounded. */
export class Timeline {
  binSeconds = 1;
  private bins = new Map<number, Counts>();
  private first = Infinity;
  private last = -Infinity;
  /** What came before the first time goes into its bin. */
  private current: Counts = { records: 0, error: 0, warning: 0 };

  moveTo(time: number): void {
    if (!has(time)) return;
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
    while ((this.last - this.first) / this.binSeconds > MAX_BINS) this.widen();
    const bin = Math.floor(time / this.binSeconds);
    this.current = this.bins.get(bin) ?? (this.bins.size === 0 ? this.current : { records: 0, error: 0, warning: 0 });
    this.bins.set(bin, this.current);
  }

  count(series: Series): void {
    this.current[series]++;
  }

  /** Every bin from the first to the last, by the time at which it starts. */
  rows(): [time: number, counts: Counts][] {
    const [first, last] = [this.first, this.last].map((time) => Math.floor(time / this.binSeconds));
    return Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => [
      (first + index) * this.binSeconds,
      this.bins.get(first + index) ?? { records: 0, error: 0, warning: 0 },
    ]);
  }

  private widen(): void {
    const merged = new Map<number, Counts>();
    for (const [bin, { records, error, warning }] of this.bins) {
      const other = merged.get(bin >> 1) ?? { records: 0, error: 0, warning: 0 };
      merged.set(bin >> 1, {
        records: records + other.records,
        error: error + other.error,
        warning: warning + other.warning,
      });
    }
    this.bins = merged;
    this.binSeconds *= 2;
  }
}
