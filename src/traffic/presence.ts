import { either } from '../base/numbers.js';
import { wordsOf } from '../capture/payload.js';
import type { RecordFinding } from '../records/findings.js';
import type { Flight, Target } from './flight.js';
import type { Observation } from './observation.js';
import { PositionJudge } from './position-judge.js';
import { LATE_SECONDS, type Times } from './source-clock.js';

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
  isCopy({ bytes, start, end }: RecordFinding, { report }: Times): boolean {
    const hash = hashOf(bytes, start, end);
    // Nearly every record is later than all before it, and needs no search.
    const step = report - this.latestReport;
    if (!(step > 0 && step < LATE_SECONDS) && this.hashes.includes(hash)) return true;
    if (!(step <= 0 && step > -LATE_SECONDS)) this.latestReport = report;
    this.hashes[this.records++ % REMEMBERED_RECORDS] = hash;
    return false;
  }

  /** Takes a position's time, and gives how far it goes back; 0 if it does not, or only confirms a step back. */
  stepBack({ positionTime: time }: Observation): number {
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

  /** If this position is later than the last, marks it as fresh, and fills in the time between the two. */
  measureInterval(seen: Observation): void {
    const interval = seen.positionTime - this.latestPositionTime;
    if (interval <= 0) return;
    this.latestPositionTime = seen.positionTime;
    seen.interval = interval;
    seen.isFresh = true;
  }
}

/** Of a record that has at least four bytes. Two lanes, which a processor runs side by side. Never 0, an empty slot. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  const words = wordsOf(bytes);
  let odd = mixed(0, words.getInt32(end - 4, true));
  let even = end - start;
  let index = start;
  for (; index + 8 <= end; index += 8) {
    even = mixed(even, words.getInt32(index, true));
    odd = mixed(odd, words.getInt32(index + 4, true));
  }
  if (index + 4 < end) even = mixed(even, words.getInt32(index, true));
  return mixed(odd, mixed(even, 0)) || 1;
}

function mixed(hash: number, word: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ word, 0x85ebca6b);
}
