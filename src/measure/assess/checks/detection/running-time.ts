import { has } from '../../../../base/numbers.js';
import { captureTime } from '../../../../capture/payload.js';
import { SECONDS_PER_DAY } from '../../../../codec/definitions/common.js';
import type { RecordFinding } from '../../../../records/findings.js';
import { LATE_SECONDS, OUTAGE_SECONDS } from '../../../../traffic/source-clock.js';

export type Times = { from: number; to: number };

/** Each file or step back of the clock starts a period. Past this many, the last period grows instead. */
const MAX_PERIODS = 10_000;

/** When a source was being recorded. A silence within a file counts; the time between two files does not. */
export class RunningTime {
  readonly periods: Times[] = [];
  /** The midnight from which its times count, in seconds since 1970. NaN if the input has no dates. */
  midnight = Number.NaN;
  private file: string | undefined;
  private last: Times | undefined;

  /** Takes each sign of life. */
  add(time: number, { file, block }: Pick<RecordFinding, 'file' | 'block'>): void {
    if (!has(time)) return;
    const { last } = this;
    const followsOn = last && time > last.to - LATE_SECONDS && (file === this.file || time <= last.to + OUTAGE_SECONDS);
    this.file = file;
    if (last && (followsOn || this.periods.length === MAX_PERIODS)) {
      if (time > last.to) last.to = time;
      return;
    }
    if (!has(this.midnight))
      this.midnight = SECONDS_PER_DAY * Math.round((captureTime(block.origin) - time) / SECONDS_PER_DAY);
    this.last = { from: time, to: time };
    this.periods.push(this.last);
  }
}

/** The same time, as periods that are in order and do not overlap. */
export function merged(periods: readonly Times[]): Times[] {
  const all: Times[] = [];
  for (const { from, to } of periods.toSorted((a, b) => a.from - b.from)) {
    const last = all.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else all.push({ from, to });
  }
  return all;
}

export function overlapOf(one: Times, other: Times): number {
  return Math.max(0, Math.min(one.to, other.to) - Math.max(one.from, other.from));
}
