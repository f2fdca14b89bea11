import { type DamageFinding, keep, type RecordFinding } from '../records/findings.js';
import type { Observation } from '../traffic/observation.js';

/** A finding that was not selected. */
export type Unselected = { record: RecordFinding; seen: Observation } | { damage: DamageFinding };

/** Keeps the latest findings that were not selected, in case the next one is. */
export class Context {
  /** How many more findings follow the last one that was selected. */
  due = 0;
  private readonly latest: Unselected[] = [];

  constructor(readonly lines: number) {}

  /** Gives the oldest finding back if there is no more room for it. */
  add(finding: Unselected): Unselected | undefined {
    this.latest.push('record' in finding ? { record: keep(finding.record), seen: finding.seen.copy() } : finding);
    return this.latest.length > this.lines ? this.latest.shift() : undefined;
  }

  /** Takes out all, the oldest first. */
  take(): Unselected[] {
    return this.latest.splice(0);
  }
}
