/** What a second feed had inside the service volume: for each aircraft, short legs of its flight. */

import { either } from '../../../../base/numbers.js';
import { fieldReader } from '../../../../codec/field-reader.js';
import type { RecordFinding } from '../../../../records/findings.js';
import { ON_GROUND, SIMULATED, TEST } from '../../../../records/marks.js';
import { viewOf } from '../../../../records/view.js';
import { FLIGHT_SILENCE_SECONDS } from '../../../../traffic/flight.js';
import type { Observation, TrafficSink } from '../../../../traffic/observation.js';
import { Fix } from '../../../../traffic/position-judge.js';
import { degreesEast } from '../../../cause.js';
import { MAX_SOURCES } from '../../../statistics.js';
import { Belief } from '../../coverage/belief.js';
import { bandOf } from '../../coverage/bins.js';
import { isInVolume, type Volume } from '../../coverage/volume.js';
import { PROFILES, type Requirements } from '../../requirements.js';
import { RunningTime } from './running-time.js';
import { INTERVALS_BRIDGED, MAX_STRETCHES, Stretches } from './stretches.js';

/** A leg is short enough to have one bearing, range and level. Legs double in length after each so many, to save memory. */
const [SHORTEST_LEG_SECONDS, LONGEST_LEG_SECONDS, LEGS_PER_DOUBLING] = [15, 120, 150_000];
/** A slower target is a fixed transponder, or is on the ground without saying so. */
const FLYING_KT = 30;
/** Past this many tracks, those that have ended are forgotten; or all, if few have ended. */
const MAX_TRACKS = 20_000;

const readFields = fieldReader({ isMonitor: 'I040.RAB' });

class Track {
  readonly belief = new Belief();
  /** The ends of the leg that is being flown. Their times run on across days. */
  readonly start = new Fix();
  readonly end = new Fix();
  flightLevel = Number.NaN;
}

export class ReferenceSource {
  readonly running = new RunningTime();
  readonly legs = new Stretches();
  readonly tracks = new Map<number, Track>();
}

export class Reference implements TrafficSink {
  readonly sources = new Map<number, ReferenceSource>();
  /** It, or a station's feed that is held against it, was too long to keep, so the end was left out. */
  isCutShort = false;
  private legs = 0;
  private readonly interval: number;

  constructor(private readonly options: Volume & Pick<Requirements, 'profile'>) {
    this.interval = PROFILES[options.profile];
  }

  record(record: RecordFinding, seen: Observation): void {
    const source = this.sourceOf(record, seen);
    const isReal = !(seen.marks & (SIMULATED | TEST)) && readFields(record).isMonitor !== 1;
    if (!source || seen.target === undefined || !isReal) return;
    const view = viewOf(record);
    const track = source.tracks.get(view.address) ?? this.addTrack(source, view.address, seen.time);
    const { belief, start, end } = track;
    track.flightLevel = either(view.flightLevel, seen.isNewTarget ? Number.NaN : track.flightLevel);
    if (!belief.takes(seen) || !belief.isSettled) return;
    const counts = !(seen.marks & ON_GROUND) && isInVolume(this.options, view, track.flightLevel);
    const gap = seen.positionTime - end.positionTime;
    const followsOn = counts && gap > 0 && gap <= INTERVALS_BRIDGED * this.interval;
    if (!followsOn) this.endLeg(source, view.address, track);
    end.set(view);
    end.positionTime = counts ? seen.positionTime : Number.NaN;
    if (!followsOn) start.set(end);
    else if (end.positionTime - start.positionTime >= this.legSeconds) this.endLeg(source, view.address, track);
  }

  passedOver(record: RecordFinding, seen: Observation): void {
    this.sourceOf(record, seen);
  }

  /** The reference is not rated, and what it lost to damage is simply no evidence. */
  damage(): void {}

  end(): void {
    for (const source of this.sources.values()) this.endTracks(source, Infinity);
  }

  private get legSeconds(): number {
    return Math.min(LONGEST_LEG_SECONDS, SHORTEST_LEG_SECONDS << Math.floor(this.legs / LEGS_PER_DOUBLING));
  }

  /** Undefined if the record is of no use. */
  private sourceOf(record: RecordFinding, seen: Observation): ReferenceSource | undefined {
    if (!seen.isTrusted || seen.isCopy) return undefined;
    let source = this.sources.get(record.source);
    if (!source && this.sources.size < MAX_SOURCES) {
      source = new ReferenceSource();
      this.sources.set(record.source, source);
    }
    source?.running.add(seen.time, record);
    return source;
  }

  private addTrack(source: ReferenceSource, address: number, now: number): Track {
    if (source.tracks.size >= MAX_TRACKS) {
      this.endTracks(source, now - FLIGHT_SILENCE_SECONDS);
      if (source.tracks.size >= MAX_TRACKS / 2) this.endTracks(source, Infinity);
    }
    const track = new Track();
    source.tracks.set(address, track);
    return track;
  }

  private endTracks(source: ReferenceSource, before: number): void {
    for (const [address, track] of source.tracks) {
      if (track.end.positionTime >= before) continue;
      this.endLeg(source, address, track);
      source.tracks.delete(address);
    }
  }

  private endLeg({ legs }: ReferenceSource, address: number, { start, end, flightLevel }: Track): void {
    const [from, to] = [start.positionTime, end.positionTime];
    if (to > from && 3600 * start.milesTo(end) >= FLYING_KT * (to - from)) {
      this.isCutShort ||= this.legs === MAX_STRETCHES;
      const [lat, lon] = [(start.lat + end.lat) / 2, start.lon + degreesEast(start.lon, end.lon) / 2];
      if (this.legs < MAX_STRETCHES) {
        legs.add(address, { from, to, lat, lon, band: bandOf(flightLevel) });
        this.legs++;
      }
    }
    start.set(end);
  }
}
