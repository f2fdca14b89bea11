/** In the hot code, a value that a record does not have is NaN. */
export function has(value: number): boolean {
  return !Number.isNaN(value);
}

export function either(first: number, second: number): number {
  return Number.isNaN(first) ? second : first;
}

/** If the bounds cross, the lower one holds. */
export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

/** The least and the greatest of some values. NaN is passed over. */
export class Extent {
  min = Infinity;
  max = -Infinity;

  add(value: number): void {
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  overlaps(from: number, to = from): boolean {
    return this.min <= to && this.max >= from;
  }
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

export function sumOf<Entry>(entries: readonly Entry[], amountOf: (entry: Entry) => number): number {
  return entries.reduce((sum, entry) => sum + amountOf(entry), 0);
}

/** NaN if there are no values. Of an even number, it is the upper of the two in the middle. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}
