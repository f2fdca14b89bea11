/** Times as the JSON of figures has them. */

import type { TimeSpan } from '../../measure/time-span.js';
import { clockTime, timeOfDayOf } from '../../records/time-text.js';

export interface SpanJson {
  first: string;
  last: string;
  seconds: number;
}

export function milliseconds(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}

export function reportClock(time: number): string {
  return clockTime(timeOfDayOf(time));
}

/** Undefined if there is no time. */
export function spanJson(
  { first, last }: Pick<TimeSpan, 'first' | 'last'>,
  name: (time: number) => string = reportClock,
): SpanJson | undefined {
  return first <= last ? { first: name(first), last: name(last), seconds: milliseconds(last - first) } : undefined;
}
