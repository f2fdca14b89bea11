export interface Percentiles {
  count: number;
  median: number;
  p95: number;
  p999: number;
}

const EXACT_BINS = 10_000;
const BINS_PER_DECADE = 9000;
/** The bin of 0. Half a day of microseconds either way fits below it. */
const MIDDLE = 73_000;
const PAGE_BINS = 256;

/** Exact up to 10,000 steps, and to four digits beyond. */
function binOf(signedSteps: number): number {
  let steps = Math.abs(signedSteps);
  let bin = 0;
  for (; steps >= EXACT_BINS; steps /= 10) bin += BINS_PER_DECADE;
  bin += (steps + 0.5) | 0;
  return signedSteps < 0 ? MIDDLE - bin : MIDDLE + bin;
}

function stepsOf(bin: number): number {
  const distance = Math.abs(bin - MIDDLE);
  const decades = Math.max(0, Math.floor((distance - EXACT_BINS) / BINS_PER_DECADE) + 1);
  return Math.sign(bin - MIDDLE) * (distance - decades * BINS_PER_DECADE) * 10 ** decades;
}

/** Durations or distances, in bounded memory. Bins are made a page at a time, where values fall. */
export class Histogram {
  private readonly pages = new Array<Float64Array | undefined>(Math.ceil((2 * MIDDLE) / PAGE_BINS));

  constructor(private readonly stepsPerUnit = 1000) {}

  add(value: number): void {
    if (Number.isNaN(value)) return;
    const bin = binOf(value * this.stepsPerUnit);
    const page = (bin / PAGE_BINS) | 0;
    this.pages[page] ??= new Float64Array(PAGE_BINS);
    this.pages[page][bin % PAGE_BINS]++;
  }

  /** By nearest rank. */
  percentiles(): Percentiles | undefined {
    const totals = this.pages.map((page) => page?.reduce((sum, inBin) => sum + inBin, 0) ?? 0);
    const count = totals.reduce((sum, inPage) => sum + inPage, 0);
    const at = (perMille: number): number => {
      let remaining = Math.ceil((count * perMille) / 1000);
      let [page, slot] = [0, 0];
      for (; remaining > (totals[page] ?? 0); page++) remaining -= totals[page] ?? 0;
      const bins = this.pages[page] as Float64Array;
      for (; remaining > bins[slot]; slot++) remaining -= bins[slot];
      return stepsOf(page * PAGE_BINS + slot) / this.stepsPerUnit;
    };
    return count === 0 ? undefined : { count, median: at(500), p95: at(950), p999: at(999) };
  }
}
