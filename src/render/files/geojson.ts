import { has } from '../../codec/numbers.js';
import type { Problem } from '../../codec/problems.js';
import { callsignText } from '../../codec/values.js';
import { plural } from '../../codec/wording.js';
import type { RecordFinding } from '../../records/findings.js';
import type { Flight } from '../../traffic/flight.js';
import { identityOf, type TargetId } from '../../traffic/identity.js';
import type { Observation, TrafficSink } from '../../traffic/observation.js';
import { POINT_SIZE, pointsIn, type Segment, type Track, Tracks } from '../../traffic/tracks.js';
import type { SelectionJson } from '../selection-text.js';
import { toJson, type Write } from '../text.js';

/** Past either, the tracks so far are written, and a target that goes on gets a second feature. */
const MAX_HELD_POINTS = 3_000_000;
const MAX_HELD_TRACKS = 100_000;

/** RFC 7946: a FeatureCollection with one feature a target. */
export class GeoJsonPrinter implements TrafficSink {
  readonly tracks = new Tracks();
  private separator = '';

  constructor(private readonly write: Write) {
    write('{"type":"FeatureCollection","features":[');
  }

  record(record: RecordFinding, seen: Observation): void {
    this.tracks.record(record, seen);
  }

  lateProblem(record: RecordFinding, problem: Problem, flight: Flight): void {
    this.tracks.lateProblem(record, problem, flight);
  }

  damage(): void {}

  /** Yields after each feature, so that the output can drain. */
  *features(isEnd: boolean): Generator<void> {
    const { tracks } = this;
    if (!isEnd && tracks.points < MAX_HELD_POINTS && tracks.byTarget.size < MAX_HELD_TRACKS) return;
    const finished = [...tracks.byTarget].filter(([, track]) => track.segments.length > 0);
    tracks.byTarget.clear();
    tracks.points = 0;
    const uses = new Map<string, number>();
    for (const [id, track] of finished) {
      // Two targets can have the same 24 bits.
      const { address } = identityOf(id);
      const use = (uses.get(address) ?? 0) + 1;
      uses.set(address, use);
      this.write(`${this.separator}\n${JSON.stringify(featureOf(use > 1 ? `${address}-${use}` : address, id, track))}`);
      this.separator = ',';
      yield;
    }
  }

  /** Closes the collection, and says what it rests on. */
  end(selection: SelectionJson | undefined): void {
    const { untrusted, wild } = this.tracks.leftOut;
    const basis = toJson({ selection, leftOut: untrusted + wild > 0 ? this.tracks.leftOut : undefined }).slice(1, -1);
    this.write(`\n]${basis && ','}${basis}}\n`);
  }
}

export function leftOutOfTracks({ untrusted, wild }: Tracks['leftOut']): string | undefined {
  const parts = [
    wild > 0 && plural(wild, 'wild position'),
    untrusted > 0 && `${plural(untrusted, 'position')} of records that cannot be trusted or have no address`,
  ];
  return wild + untrusted > 0 ? `the tracks leave out ${parts.filter(Boolean).join(' and ')}` : undefined;
}

function featureOf(name: string, id: TargetId, track: Track): object {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const segment of track.segments) {
    for (let level = 2; level < segment.length; level += POINT_SIZE) {
      if (segment[level] < lowest) lowest = segment[level];
      if (segment[level] > highest) highest = segment[level];
    }
  }
  const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);
  return {
    type: 'Feature',
    id: name,
    properties: {
      ...identityOf(id),
      callsign: has(track.callsign) ? callsignText(track.callsign) : undefined,
      firstTimeOfDay: finite(track.firstTimeOfDay),
      lastTimeOfDay: finite(track.lastTimeOfDay),
      minFlightLevel: finite(lowest),
      maxFlightLevel: finite(highest),
      positions: pointsIn(track.segments),
      wildPositions: track.wildPositions,
    },
    geometry: geometryOf(track.segments.map(coordinatesOf)),
  };
}

/** Seven decimals are about a centimetre, which is finer than any item. */
function coordinatesOf(segment: Segment): number[][] {
  const rounded = (degrees: number): number => Math.round(degrees * 1e7) / 1e7;
  return Array.from({ length: segment.length / POINT_SIZE }, (_, point) => [
    rounded(segment[point * POINT_SIZE]),
    rounded(segment[point * POINT_SIZE + 1]),
  ]);
}

function geometryOf(lines: number[][][]): object {
  if (lines.length === 1 && lines[0].length === 1) return { type: 'Point', coordinates: lines[0][0] };
  // A line needs two positions, so a lone one between gaps is doubled.
  const coordinates = lines.map((line) => (line.length === 1 ? [line[0], line[0]] : line));
  return lines.length === 1
    ? { type: 'LineString', coordinates: coordinates[0] }
    : { type: 'MultiLineString', coordinates };
}
