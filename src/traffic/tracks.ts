import { has } from '../codec/digest.js';
import { isUntrustworthy, type RecordFinding } from '../records/findings.js';
import { either, positionTime, secondsBetween } from '../records/view.js';
import { Fix, PositionJudge } from './position-judge.js';

/** A track is split where its target was silent for longer than this. */
const GAP_SECONDS = 60;

/** Longitude, latitude and flight level (NaN if unknown) of each point, in a row. */
export type Segment = number[];
export const POINT_SIZE = 3;

export class Track {
  segments: Segment[] = [];
  callsign = Number.NaN;
  firstTimeOfDay = Number.NaN;
  lastTimeOfDay = Number.NaN;
  wildPositions = 0;
  readonly judge = new PositionJudge();
  /** The last segment may go on. */
  isOpen = false;
  /** The segments from this one on may yet prove wild. */
  provisionalFrom = 0;
}

/** Gathers each target's positions, from all sources, split at gaps, wild positions and the antimeridian. */
export class Tracks {
  readonly byAddress = new Map<number, Track>();
  points = 0;
  private readonly coverages = new Map<number, Fix>();

  add(record: RecordFinding): void {
    const { view, source } = record;
    if (!view.hasPosition || isUntrustworthy(record)) return;
    const track = this.byAddress.get(view.address | 0) ?? new Track();
    this.byAddress.set(view.address | 0, track);
    track.callsign = either(view.callsign, track.callsign);
    const time = either(positionTime(record.digest), view.timeOfDay);
    const step = secondsBetween(track.lastTimeOfDay, time);
    // A repeat, or a late copy from another station.
    if (step <= 0 && step > -GAP_SECONDS && (step < 0 || track.judge.anchor.milesTo(view.lat, view.lon) === 0)) return;

    const coverage = this.coverages.get(source) ?? new Fix();
    this.coverages.set(source, coverage);
    const verdict = has(time) ? track.judge.verdictOn(time, view.lat, view.lon, coverage) : 'fits';
    if (verdict !== 'fits' || Math.abs(step) > GAP_SECONDS) track.isOpen = false;
    if (verdict === 'wild') {
      track.wildPositions++;
      return;
    }
    if (verdict === 'corrects') this.dropProvisional(track);
    if (verdict !== 'fits') track.provisionalFrom = track.segments.length;
    if (track.segments.length === 0) track.firstTimeOfDay = time;
    track.lastTimeOfDay = time;
    this.extend(track, view.lon, view.lat, view.flightLevel);
  }

  private dropProvisional(track: Track): void {
    const dropped = pointsIn(track.segments.splice(track.provisionalFrom));
    track.wildPositions += dropped;
    this.points -= dropped;
  }

  private extend(track: Track, lon: number, lat: number, level: number): void {
    const segment = track.isOpen ? track.segments.at(-1) : undefined;
    track.isOpen = true;
    this.points++;
    if (!segment) {
      track.segments.push([lon, lat, level]);
      return;
    }
    const lastLon = segment[segment.length - POINT_SIZE];
    if (Math.abs(lon - lastLon) <= 180) {
      segment.push(lon, lat, level);
      return;
    }
    const edge = 180 * Math.sign(lastLon);
    const lastLat = segment[segment.length - POINT_SIZE + 1];
    const crossing = lastLat + (lat - lastLat) * ((edge - lastLon) / (lon + 2 * edge - lastLon) || 0);
    segment.push(edge, crossing, level);
    track.segments.push([-edge, crossing, level, lon, lat, level]);
    this.points += 2;
  }
}

export function pointsIn(segments: readonly Segment[]): number {
  return segments.reduce((sum, segment) => sum + segment.length / POINT_SIZE, 0);
}
