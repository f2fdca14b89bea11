/** Gives the records with an error or a warning a position on a map. */

import { either, has } from '../../base/numbers.js';
import { groupDigits, plural } from '../../base/wording.js';
import { type Problem, type ProblemCode, severityOf } from '../../codec/problems.js';
import { addressText } from '../../codec/values.js';
import { isTrusted, type RecordFinding, statusOf } from '../../records/findings.js';
import { type Place, placeOf } from '../../records/line.js';
import { placeText } from '../../records/place-text.js';
import { viewOf } from '../../records/view.js';
import type { Flight } from '../../traffic/flight.js';
import type { Observation, TrafficSink } from '../../traffic/observation.js';
import type { Tracks } from '../../traffic/tracks.js';

const MESSAGES_KEPT = 3;

interface ProblemPoint {
  lon: number;
  lat: number;
  time: number;
  /** The last point of its flight's track. It stands there if it has no position of its own that can be trusted. */
  last: number[] | undefined;
  hasOwnPosition: boolean;
  severity: 'error' | 'warning';
  codes: ProblemCode[];
  messages: string[];
  address: number;
  place: Place;
}

export class ProblemPoints implements TrafficSink {
  readonly points: ProblemPoint[] = [];
  private withoutPosition = 0;
  private pastLimit = 0;

  /** The tracks must be given each record first. */
  constructor(
    private readonly tracks: Tracks,
    private readonly limit: number,
  ) {}

  record(record: RecordFinding, seen: Observation): void {
    if (record.status !== 'ok' || seen.problems.length > 0)
      this.add(record, [...record.problems, ...seen.problems], seen.flight, either(seen.positionTime, seen.time));
  }

  lateProblem(record: RecordFinding, problem: Problem, flight: Flight): void {
    this.add(record, [problem], flight, Number.NaN);
  }

  damage(): void {
    this.withoutPosition++;
  }

  caveats(): string[] {
    const { withoutPosition, pastLimit, limit } = this;
    return [
      withoutPosition > 0 && `no point marks ${plural(withoutPosition, 'problem')} without a position`,
      pastLimit > 0 && `no point marks ${plural(pastLimit, 'problem')} after the first ${groupDigits(limit)}`,
    ].filter((caveat) => caveat !== false);
  }

  private add(record: RecordFinding, all: readonly Problem[], flight: Flight | undefined, time: number): void {
    const problems = all.filter(({ code }) => severityOf(code) !== 'notice');
    if (problems.length === 0) return;
    const view = viewOf(record);
    const last = flight && this.tracks.lastPointOf(flight);
    const hasOwnPosition =
      view.hasPosition && isTrusted(record) && !(last && problems.some(({ code }) => code === 'position-jump'));
    const [lon, lat] = hasOwnPosition ? [view.lon, view.lat] : (last ?? []);
    if (lon === undefined) this.withoutPosition++;
    else if (this.points.length >= this.limit) this.pastLimit++;
    else
      this.points.push({
        lon,
        lat,
        time,
        last,
        hasOwnPosition,
        severity: statusOf(problems) === 'error' ? 'error' : 'warning',
        codes: [...new Set(problems.map(({ code }) => code))],
        address: view.address,
        messages: problems.slice(0, MESSAGES_KEPT).map(({ code, message }) => `${code}: ${message}`),
        place: placeOf(record.block, record.start, undefined, record.file),
      });
  }
}

export function pointLines({ address, place, messages, hasOwnPosition }: ProblemPoint): string[] {
  return [
    `${has(address) ? `${addressText(address)}, ` : ''}${placeText(place)}`,
    ...messages,
    ...(hasOwnPosition ? [] : ['It is shown at the last good position of its flight.']),
  ];
}
