export interface Percentiles {
  count: number;
  median: number;
  p95: number;
  p999: number;
}

/** Durations to the millisecond up to 10 s, and to four digits beyond, so that the bins are bounded. */
export class Histogram {
  private readonly counts = new Map<number, { count: number }>();

  add(seconds: number): void {
    if (Number.isNaN(seconds)) return;
    let step = 1;
    while (Math.abs(seconds) * 1000 >= 10000 * step) step *= 10;
    const bin = (Math.round((seconds * 1000) / step) * step) | 0;
    const entry = this.counts.get(bin);
    if (entry) entry.count++;
    else this.counts.set(bin, { count: 1 });
  }

  /** By nearest rank, in seconds. */
  percentiles(): Percentiles | undefined {
    const bins = [...this.counts].sort((a, b) => a[0] - b[0]);
    const count = bins.reduce((sum, [, entry]) => sum + entry.count, 0);
    const at = (perMille: number): number => {
      let remaining = Math.ceil((count * perMille) / 1000);
      for (const [bin, entry] of bins) {
        remaining -= entry.count;
        if (remaining <= 0) return bin / 1000;
      }
      return Number.NaN;
    };
    return count === 0 ? undefined : { count, median: at(500), p95: at(950), p999: at(999) };
  }
}
