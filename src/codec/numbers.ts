/** In the hot code, a value that a record does not have is NaN. */
export function has(value: number): boolean {
  return !Number.isNaN(value);
}

export function either(first: number, second: number): number {
  return Number.isNaN(first) ? second : first;
}
