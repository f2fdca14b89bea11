import { either, has } from '../base/numbers.js';
import { captureTime } from '../capture/payload.js';
import { SECONDS_PER_DAY } from '../codec/definitions/common.js';
import { fieldReader } from '../codec/field-reader.js';
import type { RecordFinding } from '../records/findings.js';
import { ON_GROUND } from '../records/marks.js';
import { viewOf } from '../records/view.js';
import type { Flight } from './flight.js';
import type { Observation } from './observation.js';
import { type Track, Tracks } from './tracks.js';

const METRES_PER_FOOT = 0.3048;
/** I021/140 has a code above this, which means only "higher". */
const HIGHEST_FEET = 150_000;

const readFields = fieldReader({ feet: 'I140' });

/** A track for each flight. A point is longitude, latitude, height in metres (NaN on the ground or if unknown) and time. */
export class FlightPaths extends Tracks {
  override readonly pointSize = 4;
  /** The start of the first day, in seconds since 1970; NaN if the input has no dates. */
  firstMidnight = Number.NaN;
  /** By how much each track's geometric height was last above its flight level. */
  private readonly excessFeet = new WeakMap<Track, number>();

  protected override keyOf(flight: Flight): number {
    return flight.number;
  }

  protected override pointOf(record: RecordFinding, seen: Observation, track: Track): number[] {
    const { lon, lat } = viewOf(record);
    const time = either(seen.positionTime, seen.time);
    if (!has(this.firstMidnight))
      this.firstMidnight = SECONDS_PER_DAY * Math.round((captureTime(record.block.origin) - time) / SECONDS_PER_DAY);
    return [lon, lat, seen.marks & ON_GROUND ? Number.NaN : this.heightOf(record, track), time];
  }

  /** The two kinds of height differ by hundreds of metres, so a track that has both must not jump between them. */
  private heightOf(record: RecordFinding, track: Track): number {
    const { feet } = readFields(record);
    const pressureFeet = 100 * viewOf(record).flightLevel;
    if (feet <= HIGHEST_FEET) {
      if (has(pressureFeet)) this.excessFeet.set(track, feet - pressureFeet);
      return METRES_PER_FOOT * feet;
    }
    const lastHeight = track.isOpen ? track.segments.at(-1)?.at(-2) : undefined;
    return either(METRES_PER_FOOT * (pressureFeet + (this.excessFeet.get(track) ?? 0)), lastHeight ?? Number.NaN);
  }
}
