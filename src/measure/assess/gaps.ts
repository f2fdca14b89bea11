/** The gaps between the positions that one source gives of each aircraft. */

import { has } from '../../base/numbers.js';
import { ON_GROUND } from '../../records/marks.js';
import type { View } from '../../records/view.js';
import type { Period } from '../../select/time-window.js';
import type { Observation } from '../../traffic/observation.js';
import { OUTAGE_SECONDS } from '../../traffic/source-clock.js';
import { LongestPeriods } from '../longest-periods.js';
import type { Aircraft } from './aircraft.js';
import { Coverage } from './coverage.js';
import type { Life } from './life.js';

/** After a longer one, the aircraft is taken to have been out of coverage. */
const LONGEST_GAP_SECONDS = 300;
const LONG_GAP_INTERVALS = 3.3;
const LONGEST_WAY_DEGREES = 5;

/** One aircraft as one source sees it. */
export class Sighting {
  /** Its last position, and whether a gap from there counts. */
  time = Number.NaN;
  lat = Number.NaN;
  lon = Number.NaN;
  isInVolume = false;
  /** In seconds: beyond the interval in all its gaps, and in the long ones. */
  missed = 0;
  missedInLongGaps = 0;

  constructor(readonly aircraft: Aircraft) {}
}

export interface Gap extends Period {
  aircraft: Aircraft;
  /** Halfway between its ends. */
  lat: number;
  lon: number;
}

export class Gaps {
  seconds = 0;
  missed = 0;
  missedInLongGaps = 0;
  /** The part of `missed` in gaps that span a silence of the whole source. No area or aircraft is to blame for those. */
  missedInOutages = 0;
  /** Positions came, but none had a time to measure a gap from. */
  lacksTimes: boolean | undefined;
  readonly missing = new LongestPeriods<Gap>();
  readonly coverage = new Coverage();

  constructor(
    readonly interval: number,
    private readonly life: Life,
  ) {}

  isLong(seconds: number): boolean {
    return seconds >= LONG_GAP_INTERVALS * this.interval;
  }

  /** Takes a trusted record that has a position. */
  add(sighting: Sighting, view: View, seen: Observation, isSelected: boolean): void {
    // A wild position counts as an update, but the aircraft is taken to be where it last was.
    const { lat, lon } = seen.position === 'wild' && has(sighting.lat) ? sighting : view;
    const { interval: gap, positionTime } = seen;
    this.lacksTimes = this.lacksTimes !== false && !has(positionTime);
    // A repeated or an older position ends no gap, and starts none.
    if (!has(gap) && !(Math.abs(positionTime - sighting.time) > LONGEST_GAP_SECONDS) && has(sighting.time)) return;
    const isInVolume = isSelected && !(seen.marks & ON_GROUND);
    if (isInVolume && sighting.isInVolume && gap <= LONGEST_GAP_SECONDS) {
      this.seconds += gap;
      if (gap <= this.interval) this.coverage.add(lat, lon, gap, 0);
      else this.addMiss(sighting, lat, lon, { from: positionTime - gap, seconds: gap });
    }
    sighting.time = positionTime;
    sighting.lat = lat;
    sighting.lon = lon;
    sighting.isInVolume = isInVolume;
  }

  private addMiss(sighting: Sighting, lat: number, lon: number, { from, seconds }: Period): void {
    const missed = seconds - this.interval;
    const missedIfLong = this.isLong(seconds) ? missed : 0;
    this.missed += missed;
    this.missedInLongGaps += missedIfLong;
    if (this.life.outageEnd > from + OUTAGE_SECONDS) {
      this.missedInOutages += missed;
      return;
    }
    sighting.missed += missed;
    sighting.missedInLongGaps += missedIfLong;
    // Across the antimeridian, or from a first position that was wild, all of it is put at the later end.
    const isStraight = Math.abs(lat - sighting.lat) + Math.abs(lon - sighting.lon) < LONGEST_WAY_DEGREES;
    const [north, east] = isStraight ? [lat - sighting.lat, lon - sighting.lon] : [0, 0];
    this.missing.add({ from, seconds, aircraft: sighting.aircraft, lat: lat - north / 2, lon: lon - east / 2 });
    // A hole lies between the ends of a gap, so the time is spread along the way.
    const steps = Math.ceil(seconds / this.interval);
    for (let step = 0.5; step < steps; step++)
      this.coverage.add(lat - (north * step) / steps, lon - (east * step) / steps, seconds / steps, missed / steps);
  }
}
