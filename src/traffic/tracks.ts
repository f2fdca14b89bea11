import { either, has } from '../codec/numbers.js';
import type { Problem } from '../codec/problems.js';
import type { RecordFinding } from '../records/findings.js';
import { viewOf } from '../records/view.js';
import type { Flight } from './flight.js';
import type { TargetId } from './identity.js';
import type { Observation, TrafficSink } from './observation.js';
import { Fix } from './position-judge.js';

/** A track is split where its target was silent for longer than this. */
const GAP_SECONDS = 60;

/** Longitude, latitude and flight level (NaN if unknown) of each point, in a row. */
export type Segment = number[];
export const POINT_SIZE = 3;

export class Track {
  segments: Segment[] = [];
  /** That of its last flight that has one. */
  callsign = Number.NaN;
  firstTimeOfDay = Number.NaN;
  lastTimeOfDay = Number.NaN;
  wildPositions = 0;
  /** Its last point, and the time of that across days. */
  readonly last = new Fix();
  lastTime = Number.NaN;
  /** The last segment may go on. */
  isOpen = false;
}

/** Gathers each target's positions, from all sources, split at gaps, wild positions and the antimeridian. */
export class Tracks implements TrafficSink {
  readonly byTarget = new Map<TargetId, Track>();
  points = 0;
  /** Positions that are in no track. */
  readonly leftOut = { untrusted: 0, wild: 0 };

  record(record: RecordFinding, seen: Observation): void {
    const { flight, position, positionTime } = seen;
    const view = viewOf(record);
    if (has(view.lat) && !position && !seen.isCopy) this.leftOut.untrusted++;
    if (!flight || !seen.isTrusted) return;
    const track = this.byTarget.get(flight.target) ?? (position && this.addTrack(flight.target));
    if (!track) return;
    track.callsign = either(flight.callsign, track.callsign);
    if (!position) return;

    const step = positionTime - track.lastTime;
    // A repeat, or an older position from another station.
    if (step <= 0 && step > -GAP_SECONDS && (step < 0 || track.last.milesTo(view) === 0)) return;
    const isApart = has(step) && !track.last.canReach(view);
    if (position !== 'fits' || Math.abs(step) > GAP_SECONDS || isApart) track.isOpen = false;
    if (position === 'wild') {
      this.countWild(track);
      return;
    }
    if (track.segments.length === 0) track.firstTimeOfDay = view.timeOfDay;
    track.last.set(view);
    track.lastTime = positionTime;
    track.lastTimeOfDay = view.timeOfDay;
    this.extend(track, view.lon, view.lat, view.flightLevel);
  }

  /** Takes out a position that has proved wild. It is among the last few of its track. */
  lateProblem(record: RecordFinding, _problem: Problem, flight: Flight): void {
    const track = this.byTarget.get(flight.target);
    const { lon, lat } = viewOf(record);
    const indexIn = (segment: Segment): number =>
      segment.findLastIndex((value, index) => index % POINT_SIZE === 0 && value === lon && segment[index + 1] === lat);
    const segment = track?.segments.findLast((candidate) => indexIn(candidate) >= 0);
    if (!track || !segment) return;
    segment.splice(indexIn(segment), POINT_SIZE);
    track.segments = track.segments.filter(({ length }) => length > 0);
    track.isOpen = false;
    this.points--;
    this.countWild(track);
  }

  damage(): void {}

  private addTrack(id: TargetId): Track {
    const track = new Track();
    this.byTarget.set(id, track);
    return track;
  }

  private countWild(track: Track): void {
    track.wildPositions++;
    this.leftOut.wild++;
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
