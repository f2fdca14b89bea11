/** Selects records before any text is made. */

import { InputError } from '../capture/errors.js';
import { captureTime, type Origin } from '../capture/payload.js';
import { perLayout } from '../codec/editions.js';
import { columnReader, plainFieldAt } from '../codec/field-reader.js';
import { either, has } from '../codec/numbers.js';
import type { Value } from '../codec/reader.js';
import { announces, itemIndexes } from '../codec/structure.js';
import { callsignText } from '../codec/values.js';
import { type DamageFinding, type RecordFinding, readingOf } from '../records/findings.js';
import { EMERGENCY, marksOf } from '../records/marks.js';
import { captureTimeOfDay, reportTime } from '../records/time-of-day.js';
import { viewOf } from '../records/view.js';
import type { Observation } from '../traffic/observation.js';

/** Seconds since midnight, or with `isDate` since 1970. */
export interface Moment {
  seconds: number;
  isDate: boolean;
}

export type Box = readonly [west: number, south: number, east: number, north: number];

/** A record must meet every criterion that is given, and one value of each list; of `has`, all. */
export interface Criteria {
  address?: readonly number[];
  /** `*` stands for any characters, `?` for one. */
  callsign?: readonly string[];
  /** The same, but for the callsign of the record's flight. */
  flight?: readonly string[];
  squawk?: readonly number[];
  source?: readonly number[];
  fl?: readonly [min: number, max: number];
  bbox?: Box;
  from?: Moment;
  to?: Moment;
  has?: readonly string[];
  emergency?: boolean;
}

type Test = (record: RecordFinding, seen: Observation) => boolean;

/** One option of the command line, as a test. */
export interface Criterion {
  name: keyof Criteria;
  test: Test;
}

export class Filter {
  /** Those about the target. Damage belongs to no target, so it cannot meet one. */
  readonly ofTarget: Criterion[] = [];
  /** Those about the source and the time. */
  readonly ofScope: Criterion[] = [];
  /** The flights whose callsign matches, if an earlier reading of the input has found them. */
  knownFlights: ReadonlySet<number> | undefined;

  constructor(readonly criteria: Criteria) {
    const { address, callsign, flight, squawk, source, fl, bbox, from, to } = criteria;
    const add = (name: keyof Criteria, test: Test): number => this.ofTarget.push({ name, test });
    if (address) add('address', (record) => address.includes(viewOf(record).address));
    if (callsign) {
      const matches = callsignTest(callsign);
      add('callsign', (record) => matches(viewOf(record).callsign));
    }
    if (flight) {
      const matches = callsignTest(flight);
      add(
        'flight',
        (_record, seen) =>
          seen.flight !== undefined && (this.knownFlights?.has(seen.flight.number) ?? matches(seen.flight.callsign)),
      );
    }
    if (squawk) add('squawk', (record) => squawk.includes(viewOf(record).squawk));
    if (fl) add('fl', (record) => viewOf(record).flightLevel >= fl[0] && viewOf(record).flightLevel <= fl[1]);
    if (bbox) add('bbox', (record) => isInBox(bbox, viewOf(record).lat, viewOf(record).lon));
    if (criteria.emergency) add('emergency', (record) => (marksOf(record) & EMERGENCY) !== 0);
    for (const path of criteria.has ?? []) add('has', presenceTest(path));
    if (source) this.ofScope.push({ name: 'source', test: (record) => source.includes(record.source) });
    if (from || to) {
      const test: Test = (record) =>
        this.isInTime(record.block.origin, either(viewOf(record).timeOfDay, reportTime(record)));
      this.ofScope.push({ name: from ? 'from' : 'to', test });
    }
  }

  get isActive(): boolean {
    return this.ofTarget.length + this.ofScope.length > 0;
  }

  selectsDamage({ source, span, timeOfDay }: DamageFinding): boolean {
    if (this.ofTarget.length > 0 || !(this.criteria.source?.includes(source) ?? true)) return false;
    const { from, to } = this.criteria;
    const isDated = has(span.origin.seconds) || !(from?.isDate || to?.isDate);
    return !isDated || this.isInTime(span.origin, either(timeOfDay, captureTimeOfDay(span.origin)));
  }

  private isInTime(origin: Origin, timeOfDay: number): boolean {
    const { from, to } = this.criteria;
    if (from && to && !from.isDate && !to.isDate) return isBetween(timeOfDay, from.seconds, to.seconds);
    if ((from?.isDate || to?.isDate) && origin.packet === 0) {
      throw new InputError('this input has no dates; give --from and --to as a time of day, like 13:20:00');
    }
    const time = ({ isDate }: Moment): number => (isDate ? captureTime(origin) : timeOfDay);
    return (!from || time(from) >= from.seconds) && (!to || time(to) <= to.seconds);
  }
}

/** On a circle: if `to` is less than `from`, the range goes through the seam. */
function isBetween(value: number, from: number, to: number): boolean {
  return from <= to ? value >= from && value <= to : value >= from || value <= to;
}

export function meetsAll(criteria: readonly Criterion[], record: RecordFinding, seen: Observation): boolean {
  for (let index = 0; index < criteria.length; index++) if (!criteria[index].test(record, seen)) return false;
  return true;
}

export function isInBox([west, south, east, north]: Box, lat: number, lon: number): boolean {
  return lat >= south && lat <= north && isBetween(lon, west, east);
}

/** Tests the raw bits of a callsign. */
export function callsignTest(patterns: readonly string[]): (callsign: number) => boolean {
  const pattern = new RegExp(
    `^(${patterns.map((glob) => glob.replaceAll('?', '.').replace(/\*+/g, '.*')).join('|')})$`,
  );
  const verdicts = new Map<number, boolean>();
  return (callsign) => {
    let verdict = verdicts.get(callsign);
    if (verdict === undefined) {
      if (verdicts.size > 65536) verdicts.clear();
      verdict = has(callsign) && pattern.test(callsignText(callsign));
      verdicts.set(callsign, verdict);
    }
    return verdict;
  };
}

function presenceTest(path: string): Test {
  const names = path.split('.');
  const read = columnReader([`@${names[0]}`, `@${path}`, path]);
  // The reader knows subfields and fields, but not the groups between them, nor what is repeated.
  const isPlain = perLayout((layout) => names.length === 1 || plainFieldAt(layout, path) !== undefined);
  return (record) => {
    const [item, subfield, field] = read(record);
    if (has(subfield) || has(field)) return true;
    if (names.length === 1)
      return announces(record.bytes, record.start, record.end, itemIndexes(record.layout).get(path) ?? Infinity);
    return has(item) && !isPlain(record.layout) && valueAt(readingOf(record).items, names) !== undefined;
  };
}

/** Below a repetitive item, a name gives the array of that field's values. */
export function valueAt(value: Value | undefined, names: readonly string[]): Value | undefined {
  if (names.length === 0) return value;
  if (Array.isArray(value)) return value.flatMap((entry) => valueAt(entry, names) ?? []);
  return typeof value === 'object' ? valueAt(value[names[0]], names.slice(1)) : undefined;
}
