/**
 * Tells a silence of the station from an empty sky. A sky empties and fills one aircraft at a time, but a station that
 * stops cuts off all its tracks at once.
 */

import { has } from '../../base/numbers.js';
import type { TargetId } from '../../traffic/identity.js';
import type { Observation } from '../../traffic/observation.js';
import { SEVERAL_AIRCRAFT } from '../cause.js';

/** So many reports, from at most so many seconds, are looked at on each side of a silence. */
const [REPORTS, SECONDS] = [512, 40];
/** A track is steady after this many reports, with no gap of over this many times its mean interval. */
const [STEADY_REPORTS, LONGEST_GAP_INTERVALS] = [4, 3];
/** A track that reports seldom may miss a few reports by chance, so the silence must be this many of its intervals. */
const SILENCE_INTERVALS = 3;
/** So many targets within seconds of the silence make a busy sky, however few reports of each are looked at. */
const [BUSY_TARGETS, BUSY_SECONDS] = [10, 5];

/** The mean intervals between the reports of each steady track that a silence ends, and of each that starts at its end. */
export interface TrackEdges {
  before: number[];
  after: number[];
}

/** Whether the tracks round a silence show that the station should have spoken. */
export function showsCutTracks({ before, after }: TrackEdges, seconds: number): boolean {
  const counts = [before, after].map(
    (intervals) => intervals.filter((interval) => SILENCE_INTERVALS * interval <= seconds).length,
  );
  return Math.max(...counts) >= SEVERAL_AIRCRAFT || Math.min(...counts) >= 2;
}

export class TrackEnds {
  /** Of the silence before the first report. */
  readonly atStart: TrackEdges = { before: [], after: [] };
  /** A ring of the latest reports. The id of a site monitor or a test target is stored with all bits flipped. */
  private readonly targets = new Int32Array(REPORTS);
  private readonly times = new Float64Array(REPORTS);
  private count = 0;
  /** The silence whose later side is being gathered, and the first report after it. */
  private open: TrackEdges | undefined = this.atStart;
  private firstAfter = 0;

  add({ target, time }: Observation, isReal: boolean): void {
    if (target === undefined || !has(time)) return;
    const gathered = this.count - this.firstAfter;
    if (
      this.open &&
      gathered > 0 &&
      (gathered === REPORTS || Math.abs(time - this.times[this.firstAfter % REPORTS]) > SECONDS)
    )
      this.close();
    this.targets[this.count % REPORTS] = isReal ? target : ~target;
    this.times[this.count++ % REPORTS] = time;
  }

  /** Call this when a silence has ended, before the report that ends it is added. The later side is filled in later. */
  atSilence(): TrackEdges {
    if (this.open && this.count === this.firstAfter) return this.open;
    this.close();
    const latest = Array.from({ length: Math.min(REPORTS, this.count) }, (_, back) => this.count - 1 - back);
    this.open = { before: this.steadyIntervals(latest), after: [] };
    this.firstAfter = this.count;
    return this.open;
  }

  private close(): void {
    const numbers = Array.from({ length: this.count - this.firstAfter }, (_, index) => this.firstAfter + index);
    if (this.open) this.open.after = this.steadyIntervals(numbers);
    this.open = undefined;
  }

  /** `numbers` are those of the reports on one side of a silence, the nearest first. */
  private steadyIntervals(numbers: readonly number[]): number[] {
    const distances = new Map<TargetId, number[]>();
    for (const number of numbers) {
      const distance = Math.abs(this.times[number % REPORTS] - this.times[numbers[0] % REPORTS]);
      const target = this.targets[number % REPORTS];
      if (distance <= SECONDS) distances.set(target, [...(distances.get(target) ?? []), distance]);
    }
    const nearTargets = [...distances.values()].filter(([nearest]) => nearest <= BUSY_SECONDS).length;
    if (nearTargets >= BUSY_TARGETS) return new Array(nearTargets).fill(0);
    return [...distances].flatMap(([target, own]) => {
      const interval = (Math.max(...own) - own[0]) / (own.length - 1);
      const gaps = own.map((distance, index) => distance - (own[index - 1] ?? 0));
      if (own.length < STEADY_REPORTS || Math.max(...gaps) > Math.max(2, LONGEST_GAP_INTERVALS * interval)) return [];
      // A site monitor or a test target never leaves, so it is as good as several aircraft.
      return new Array(target < 0 ? SEVERAL_AIRCRAFT : 1).fill(interval);
    });
  }
}
