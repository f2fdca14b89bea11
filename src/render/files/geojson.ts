import { has } from '../../codec/digest.js';
import { addressText, callsignText } from '../../codec/values.js';
import type { FindingSink, RecordFinding } from '../../records/findings.js';
import { POINT_SIZE, pointsIn, type Segment, type Track, Tracks } from '../../traffic/tracks.js';
import type { Write } from '../text.js';

/** Past either, the tracks so far are written, and a target that goes on gets a second feature. */
const MAX_HELD_POINTS = 3_000_000;
const MAX_HELD_TRACKS = 100_000;

/** RFC 7946: a FeatureCollection with one feature a target. */
export class GeoJsonPrinter implements FindingSink {
  private tracks = new Tracks();
  private separator = '';

  constructor(private readonly write: Write) {
    write('{"type":"FeatureCollection","features":[');
  }

  record(record: RecordFinding): void {
    this.tracks.add(record);
  }

  damage(): void {}

  /** Yields after each feature, so that the output can drain. */
  *features(isEnd: boolean): Generator<void> {
    const { points, byAddress } = this.tracks;
    if (!isEnd && points < MAX_HELD_POINTS && byAddress.size < MAX_HELD_TRACKS) return;
    this.tracks = new Tracks();
    for (const [address, track] of byAddress) {
      if (track.segments.length === 0) continue;
      this.write(`${this.separator}\n${JSON.stringify(featureOf(address, track))}`);
      this.separator = ',';
      yield;
    }
    if (isEnd) this.write('\n]}\n');
  }
}

function featureOf(address: number, track: Track): object {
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
    id: addressText(address),
    properties: {
      address: addressText(address),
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
