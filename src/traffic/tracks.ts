import { either, has } from '../base/numbers.js';
import type { Problem } from '../codec/problems.js';
import type { RecordFinding } from '../records/findings.js';
import { viewOf } from '../records/view.js';
import type { Flight } from './flight.js';
import type { TargetId } from './identity.js';
import type { Observation, TrafficSink } from './observation.js';
import { Fix } from './position-judge.js';

/** A track is split where its target was silent for longer than this. */
const GAP_SECONDS = 60;

/** Past either, the tracks so far are due to be written, and one that goes on starts afresh. */
const MAX_HELD_POINTS = 3_000_000;
const MAX_HELD_TRACKS = 100_000;

/** Longitude, latitude and flight level (NaN if unknown) of each point, in a row. A kind of track may have other values. */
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

  constructor(readonly target: TargetId) {}
}

/** Gathers each target's positions, from all sources, split at gaps, wild positions and the antimeridian. */
export class Tracks implements TrafficSink {
  /** By `keyOf`. */
  readonly all = new Map<number, Track>();
  readonly pointSize: number = POINT_SIZE;
  points = 0;
  /** Positions that are in no track. */
  readonly leftOut = { untrusted: 0, wild: 0 };

  record(record: RecordFinding, seen: Observation): void {
    const { flight, position, positionTime } = seen;
    const view = viewOf(record);
    if (has(view.lat) && !position && !seen.isCopy) this.leftOut.untrusted++;
    if (!flight || !seen.isTrusted) return;
    const track = this.all.get(this.keyOf(flight)) ?? (position && this.addTrack(flight));
    if (!track) return;
    track.callsign = either(flight.callsign, track.callsign);
    if (!position || position === 'stale') return;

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
    this.extend(track, this.pointOf(record, seen, track));
  }

  /** Takes out a position that has proved wild. It is among the last few of its track. */
  lateProblem(record: RecordFinding, _problem: Problem, flight: Flight): void {
    const track = this.all.get(this.keyOf(flight));
    const { lon, lat } = viewOf(record);
    const indexIn = (segment: Segment): number =>
      segment.findLastIndex(
        (value, index) => index % this.pointSize === 0 && value === lon && segment[index + 1] === lat,
      );
    const segment = track?.segments.findLast((candidate) => indexIn(candidate) >= 0);
    if (!track || !segment) return;
    segment.splice(indexIn(segment), this.pointSize);
    track.segments = track.segments.filter(({ length }) => length > 0);
    track.isOpen = false;
    this.points--;
    this.countWild(track);
  }

  damage(): void {}

  lastPointOf(flight: Flight): number[] | undefined {
    return this.all.get(this.keyOf(flight))?.segments.at(-1)?.slice(-this.pointSize);
  }

  /** Takes out the tracks that have points: at the end, or when they fill their share of memory. */
  takeDue(isEnd: boolean): Track[] {
    if (!isEnd && this.points < MAX_HELD_POINTS && this.all.size < MAX_HELD_TRACKS) return [];
    const due = [...this.all.values()].filter((track) => track.segments.length > 0);
    this.all.clear();
    this.points = 0;
    return due;
  }

  protected keyOf(flight: Flight): number {
    return flight.target;
  }

  protected pointOf(record: RecordFinding, _seen: Observation, _track: Track): number[] {
    const { lon, lat, flightLevel } = viewOf(record);
    return [lon, lat, flightLevel];
  }

  private addTrack(flight: Flight): Track {
    const track = new Track(flight.target);
    this.all.set(this.keyOf(flight), track);
    return track;
  }

  private countWild(track: Track): void {
    track.wildPositions++;
    this.leftOut.wild++;
  }

  private extend(track: Track, point: number[]): void {
    const segment = track.isOpen ? track.segments.at(-1) : undefined;
    track.isOpen = true;
    this.points++;
    if (!segment) {
      track.segments.push(point);
      return;
    }
    const lastLon = segment[segment.length - this.pointSize];
    if (Math.abs(point[0] - lastLon) <= 180) {
      for (let index = 0; index < point.length; index++) segment.push(point[index]);
      return;
    }
    const [lon, lat, ...rest] = point;
    const edge = 180 * Math.sign(lastLon);
    const lastLat = segment[segment.length - this.pointSize + 1];
    const crossing = lastLat + (lat - lastLat) * ((edge - lastLon) / (lon + 2 * edge - lastLon) || 0);
    segment.push(edge, crossing, ...rest);
    track.segments.push([-edge, crossing, ...rest, ...point]);
    this.points += 2;
  }
}

export function pointsIn(segments: readonly Segment[]): number {
  return segments.reduce((sum, segment) => sum + segment.length / POINT_SIZE, 0);
}
