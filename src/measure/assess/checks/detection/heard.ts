/** When the station had a fresh position of each aircraft, wherever that aircraft was. */

import type { RecordFinding } from '../../../../records/findings.js';
import { ON_GROUND, SIMULATED, TEST } from '../../../../records/marks.js';
import { viewOf } from '../../../../records/view.js';
import type { Observation } from '../../../../traffic/observation.js';
import { RunningTime } from './running-time.js';
import { type Stretch, Stretches } from './stretches.js';

/** After a longer gap, the station has to pick the aircraft up anew. */
const LOST_SECONDS = 30;
/**
 * Each gap ends a stretch, until there are so many stretches. After that, to save memory, a stretch takes in the gaps of
 * its first two minutes, and keeps only their sum.
 */
const [EXACT_STRETCHES, BLURRED_SECONDS] = [500_000, 120];
/** They then take 48 MB. The time after that is left out. */
const MAX_STRETCHES = 2_000_000;
/** Past this many open stretches, all are closed. */
const MAX_OPEN = 20_000;

export class Heard {
  readonly running = new RunningTime();
  /** Each has the position at its start, or none if the aircraft was on the ground. */
  readonly stretches = new Stretches();
  private readonly open = new Map<number, Stretch>();

  /** A position is fresh for `interval` seconds. */
  constructor(private readonly interval: number) {}

  get isCutShort(): boolean {
    return this.stretches.count >= MAX_STRETCHES;
  }

  /** Takes a trusted record that is no copy. */
  add(record: RecordFinding, { time, positionTime, isFresh, position, marks }: Observation): void {
    if (this.isCutShort) return;
    this.running.add(time, record);
    if (!isFresh || position === 'wild' || marks & (SIMULATED | TEST)) return;
    const { address, lat, lon } = viewOf(record);
    const last = this.open.get(address);
    const missed = last ? positionTime - last.to : Infinity;
    const isTracked = Math.abs(missed) <= LOST_SECONDS;
    const to = positionTime + this.interval;
    if (last && isTracked && this.goesOn(last, missed)) {
      last.amount += Math.max(0, missed);
      last.to = Math.max(last.to, to);
      return;
    }
    // Either feed may be the first to report an aircraft, so the station has one interval to pick it up.
    const from = isTracked ? positionTime : positionTime - this.interval;
    if (last) this.stretches.add(address, { ...last, to: isTracked ? Math.min(last.to, from) : last.to });
    else if (this.open.size >= MAX_OPEN) this.end();
    this.open.set(address, { from, to, amount: 0, lat: marks & ON_GROUND ? Number.NaN : lat, lon });
  }

  end(): void {
    for (const [address, stretch] of this.open) this.stretches.add(address, stretch);
    this.open.clear();
  }

  private goesOn({ from, to, amount }: Stretch, missed: number): boolean {
    return (missed <= 0 && amount === 0) || (this.stretches.count >= EXACT_STRETCHES && to - from < BLURRED_SECONDS);
  }
}
