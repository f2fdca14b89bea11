import { SECONDS_PER_DAY } from '../codec/definitions/common.js';
import type { Criteria, Moment } from './filters.js';

/** A stretch of time, in seconds. */
export interface Period {
  from: number;
  seconds: number;
}

/** The end of `--to`. A date without a time includes all that day. */
function endOf(to: Moment): number {
  return to.seconds + (to.isWholeDay ? SECONDS_PER_DAY : 0);
}

/** The midnight that ends a whole day belongs to the next day. */
export function isUpTo(time: number, to: Moment): boolean {
  return to.isWholeDay ? time < endOf(to) : time <= endOf(to);
}

/**
 * The part of a period that `--from` and `--to` ask for; the longest part, if they ask for one on each of several days.
 * The period's scale starts at a midnight, and `toCapture` turns it into capture time.
 */
export function partAskedFor({ from, to }: Criteria, period: Period, toCapture: number): Period | undefined {
  let [start, end] = [period.from, period.from + period.seconds];
  if (from?.isDate) start = Math.max(start, from.seconds - toCapture);
  if (to?.isDate) end = Math.min(end, endOf(to) - toCapture);
  const [opens, closes] = [from, to].map((moment) => (moment?.isDate === false ? moment.seconds : undefined));
  if (opens === undefined && closes === undefined)
    return end > start ? { from: start, seconds: end - start } : undefined;
  const length = (closes ?? SECONDS_PER_DAY) - (opens ?? 0);
  const parts = [-1, 0, 1].map((day) => {
    const opening = (opens ?? 0) + SECONDS_PER_DAY * (Math.floor(start / SECONDS_PER_DAY) + day);
    const first = Math.max(start, opening);
    return { from: first, seconds: Math.min(end, opening + length + (length < 0 ? SECONDS_PER_DAY : 0)) - first };
  });
  return parts.filter(({ seconds }) => seconds > 0).sort((a, b) => b.seconds - a.seconds)[0];
}
