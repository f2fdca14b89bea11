import { wordsOf } from '../capture/payload.js';
import { either, has } from '../codec/numbers.js';
import type { RecordFinding } from '../records/findings.js';
import { secondsBetween } from '../records/time-of-day.js';
import type { Flight, Target } from './flight.js';
import { PositionJudge } from './position-judge.js';

/** A copy comes within seconds, in which a target has a few dozen records at most. */
const REMEMBERED_RECORDS = 32;

/** One target as one source sees it, from when it is first heard until it falls silent. */
export class Presence {
  lastSeen = Number.NaN;
  readonly judge = new PositionJudge();
  /** The records whose positions a later one may yet show to be wild. */
  provisional: [RecordFinding, Flight][] = [];
  private readonly hashes = new Int32Array(REMEMBERED_RECORDS);
  private records = 0;
  private latestReport = Number.NaN;
  private latestTime = Number.NaN;
  /** A time that was earlier than the latest, until the next shows whether the clock has stepped back. */
  private earlierTime = Number.NaN;
  private latestPositionTime = Number.NaN;

  constructor(readonly target: Target) {}

  /** Whether the same bytes came shortly before. If not, they are remembered. */
  isCopy({ bytes, start, end }: RecordFinding, reportTime: number): boolean {
    const hash = hashOf(bytes, start, end);
    // Nearly every record is later than all before it, and needs no search.
    const isLatest = secondsBetween(this.latestReport, reportTime) > 0;
    if (!isLatest && this.hashes.includes(hash)) return true;
    if (isLatest || !has(this.latestReport)) this.latestReport = reportTime;
    this.hashes[this.records++ % REMEMBERED_RECORDS] = hash;
    return false;
  }

  /** Takes a position's time, and gives how far it goes back; 0 if it does not, or only confirms a step back. */
  stepBack(time: number): number {
    const { latestTime, earlierTime } = this;
    if (!(time < latestTime) || time >= earlierTime) {
      if (time < this.latestPositionTime) this.latestPositionTime = earlierTime;
      this.latestTime = time;
      this.earlierTime = Number.NaN;
      return 0;
    }
    this.earlierTime = time;
    return either(earlierTime, latestTime) - time;
  }

  /** Takes the time of a record that has a position, and gives the time since the last; NaN unless it is later. */
  intervalTo(time: number): number {
    const interval = time - this.latestPositionTime;
    if (interval <= 0) return Number.NaN;
    this.latestPositionTime = time;
    return interval;
  }
}

/** Four bytes a step, of a record that has at least four. Never 0, which marks an empty slot. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  const words = wordsOf(bytes);
  let hash = Math.imul(words.getInt32(end - 4, true), 0x9e3779b1);
  for (let index = start; index + 4 < end; index += 4) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ words.getInt32(index, true), 0x85ebca6b);
  }
  return hash || 1;
}
