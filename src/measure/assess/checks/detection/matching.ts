/** Holds the legs of the reference against the times at which the station had the same aircraft. */

import { has, sumOf } from '../../../../base/numbers.js';
import { SECONDS_PER_DAY } from '../../../../codec/definitions/common.js';
import type { Position } from '../../details.js';
import type { Heard } from './heard.js';
import type { ReferenceSource } from './reference.js';
import { merged, overlapOf, type Times } from './running-time.js';
import type { Stretch } from './stretches.js';

/** The part of a leg that was flown while the station ran. Its times are the station's. */
export interface Piece extends Position, Times {
  address: number;
  band: number;
  /** The seconds in which the station had no fresh position. */
  missed: number;
}

/** Without dates, the feeds are tried against each other on at most so many days. */
const MOST_DAYS_TRIED = 32;
/** A station may stamp GPS time in place of UTC. That is allowed for if it explains over half of the misses. */
const GPS_AHEAD_SECONDS = 18;
/** Less than this is the rounding of times. */
const LEAST_MISS_SECONDS = 0.1;

export class Tally {
  seconds = 0;
  missed = 0;

  get shareMissed(): number {
    return this.missed / this.seconds;
  }

  add({ from, to, missed }: Piece): void {
    this.seconds += to - from;
    this.missed += missed;
  }
}

export class Matching {
  /** The station's times in which both feeds ran. */
  readonly common: Times[];
  readonly total = new Tally();
  /** The addresses that the reference had in those times. */
  readonly aircraft = new Set<number>();

  /** `running` is when the station ran. `shift` turns a time of the reference into one of the station. */
  constructor(
    private readonly heard: Heard,
    private readonly running: readonly Times[],
    private readonly sources: readonly ReferenceSource[],
    private readonly shift: number,
  ) {
    const periods = merged(sources.flatMap((source) => source.running.periods));
    this.common = periods.flatMap(({ from, to }) => partsWithin({ from: from + shift, to: to + shift }, running));
    for (const piece of this.pieces()) {
      this.total.add(piece);
      this.aircraft.add(piece.address);
    }
  }

  *pieces(): Generator<Piece> {
    const { sources, shift, heard } = this;
    for (const address of new Set(sources.flatMap(({ legs }) => [...legs.addresses()]))) {
      const stretches = heard.stretches.of(address);
      const legs = sources.flatMap((source) => source.legs.of(address, shift)).sort((a, b) => a.from - b.from);
      // Several sources of the reference may have the aircraft at once, and that time counts once.
      let [reached, first] = [-Infinity, 0];
      for (const { lat, lon, band, ...leg } of legs) {
        for (const part of partsWithin({ from: Math.max(leg.from, reached), to: leg.to }, this.running)) {
          while (first < stretches.length && stretches[first].to <= part.from) first++;
          const missed = part.to - part.from - secondsHeard(part, stretches, first);
          yield {
            from: part.from,
            to: part.to,
            address,
            lat,
            lon,
            band,
            missed: missed < LEAST_MISS_SECONDS ? 0 : missed,
          };
        }
        reached = Math.max(reached, leg.to);
      }
    }
  }

  /** The same feeds, if the station's clock is so many seconds ahead. */
  withOffset(seconds: number): Matching {
    return new Matching(this.heard, this.running, this.sources, this.shift + seconds);
  }
}

function partsWithin(times: Times, periods: readonly Times[]): Times[] {
  return periods
    .filter((period) => overlapOf(times, period) > 0)
    .map(({ from, to }) => ({ from: Math.max(from, times.from), to: Math.min(to, times.to) }));
}

function secondsHeard(times: Times, stretches: readonly Stretch[], first: number): number {
  let seconds = 0;
  for (let index = first; index < stretches.length && stretches[index].from < times.to; index++)
    seconds += overlapOf(times, stretches[index]);
  return seconds;
}

/** NaN unless both feeds have dates. */
export function shiftByDates({ running }: Heard, sources: readonly ReferenceSource[]): number {
  return (sources.map((source) => source.running.midnight).find(has) ?? Number.NaN) - running.midnight;
}

/** Undefined if the feeds never ran at the same time. Without dates, it takes the day on which they agree best. */
export function bestMatching(
  heard: Heard,
  running: readonly Times[],
  sources: readonly ReferenceSource[],
): Matching | undefined {
  const periods = merged(sources.flatMap((source) => source.running.periods));
  if (running.length === 0 || periods.length === 0) return undefined;
  const firstDay = Math.ceil((running[0].from - periods[periods.length - 1].to) / SECONDS_PER_DAY);
  const lastDay = Math.floor((running[running.length - 1].to - periods[0].from) / SECONDS_PER_DAY);
  const days = Array.from({ length: lastDay - firstDay + 1 }, (_, index) => firstDay + index);
  const likeliest = days.sort((a, b) => Math.abs(a) - Math.abs(b)).slice(0, MOST_DAYS_TRIED);
  const byDates = shiftByDates(heard, sources);
  const candidates = (has(byDates) ? [byDates] : likeliest.map((day) => day * SECONDS_PER_DAY))
    .map((shift) => new Matching(heard, running, sources, shift))
    .filter(({ common }) => sumOf(common, ({ from, to }) => to - from) > 0);
  const secondsHad = ({ total }: Matching): number => total.seconds - total.missed;
  const best = candidates.sort((a, b) => secondsHad(b) - secondsHad(a)).at(0);
  if (!best || best.total.missed === 0) return best;
  const offsets = [GPS_AHEAD_SECONDS, -GPS_AHEAD_SECONDS].map((seconds) => best.withOffset(seconds));
  return offsets.find(({ total }) => total.shareMissed < best.total.shareMissed / 2) ?? best;
}
