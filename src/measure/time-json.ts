/** Times as the JSON of figures has them. */

import { has } from '../base/numbers.js';
import { clockTime, timeOfDayOf } from '../records/time-text.js';
import type { Period } from '../select/time-window.js';
import type { TimeSpan } from './time-span.js';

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

export function captureClock(time: number): string {
  return new Date(Math.floor(time * 1000 + 1e-3)).toISOString();
}

/** The times are left out if they are not known. */
export interface PeriodJson {
  from?: string;
  to?: string;
  seconds: number;
}

export function periodJson({ from, seconds }: Period): PeriodJson {
  return {
    ...(has(from) && { from: reportClock(from), to: reportClock(from + seconds) }),
    seconds: milliseconds(seconds),
  };
}
