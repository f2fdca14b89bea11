/** Selects records by their digest, before any text is made. */

import { InputError } from '../capture/errors.js';
import { captureTime, type Origin } from '../capture/payload.js';
import { has } from '../codec/digest.js';
import { perLayout } from '../codec/editions.js';
import type { Value } from '../codec/reader.js';
import { announces } from '../codec/structure.js';
import { callsignText } from '../codec/values.js';
import { type DamageFinding, type RecordFinding, readingOf } from '../records/findings.js';
import { either, isEmergency } from '../records/view.js';
import { captureTimeOfDay, reportTime } from '../traffic/clock.js';

/** Seconds since midnight, or with `isDate` since 1970. */
export interface Moment {
  seconds: number;
  isDate: boolean;
}

/** A record must meet every criterion that is given, and one value of each list; of `has`, all. */
export interface Criteria {
  address?: readonly number[];
  /** `*` stands for any characters, `?` for one. */
  callsign?: readonly string[];
  squawk?: readonly number[];
  source?: readonly number[];
  fl?: readonly [min: number, max: number];
  bbox?: readonly [west: number, south: number, east: number, north: number];
  from?: Moment;
  to?: Moment;
  has?: readonly string[];
  emergency?: boolean;
}

type Test = (record: RecordFinding) => boolean;

export class Filter {
  private readonly tests: Test[] = [];
  /** Damage belongs to no target, so it cannot meet a criterion about one. */
  private readonly isAboutTargets: boolean;

  constructor(private readonly criteria: Criteria) {
    const { address, callsign, squawk, source, fl, bbox, from, to } = criteria;
    const { tests } = this;
    if (address) tests.push(({ view }) => address.includes(view.address));
    if (callsign) tests.push(callsignTest(callsign));
    if (squawk) tests.push(({ view }) => squawk.includes(view.squawk));
    if (fl) tests.push(({ view }) => view.flightLevel >= fl[0] && view.flightLevel <= fl[1]);
    if (bbox)
      tests.push(({ view }) => view.lat >= bbox[1] && view.lat <= bbox[3] && isBetween(view.lon, bbox[0], bbox[2]));
    if (criteria.emergency) tests.push(({ digest }) => isEmergency(digest));
    tests.push(...(criteria.has ?? []).map(presenceTest));
    this.isAboutTargets = tests.length > 0;
    if (source) tests.push((record) => source.includes(record.source));
    if (from || to)
      tests.push((record) => this.isInTime(record.block.origin, either(record.view.timeOfDay, reportTime(record))));
  }

  get isActive(): boolean {
    return this.tests.length > 0;
  }

  selects(record: RecordFinding): boolean {
    for (const test of this.tests) if (!test(record)) return false;
    return true;
  }

  selectsDamage({ source, span, timeOfDay }: DamageFinding): boolean {
    if (this.isAboutTargets || !(this.criteria.source?.includes(source) ?? true)) return false;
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

function callsignTest(patterns: readonly string[]): Test {
  const pattern = new RegExp(
    `^(${patterns.map((glob) => glob.replaceAll('?', '.').replace(/\*+/g, '.*')).join('|')})$`,
  );
  const verdicts = new Map<number, boolean>();
  return ({ view: { callsign } }) => {
    if (verdicts.size > 65536) verdicts.clear();
    const verdict = verdicts.get(callsign) ?? (has(callsign) && pattern.test(callsignText(callsign)));
    verdicts.set(callsign, verdict);
    return verdict;
  };
}

function presenceTest(path: string): Test {
  const names = path.split('.');
  const indexIn = perLayout(({ record }) => record.subfields.findIndex((item) => item?.name === names[0]));
  return (record) => {
    const index = indexIn(record.layout);
    if (index < 0 || !announces(record.block.bytes, record.start, record.end, index)) return false;
    return names.length === 1 || valueAt(readingOf(record).items, names) !== undefined;
  };
}

/** Below a repetitive item, a name gives the array of that field's values. */
export function valueAt(value: Value | undefined, names: readonly string[]): Value | undefined {
  if (names.length === 0) return value;
  if (Array.isArray(value)) return value.flatMap((entry) => valueAt(entry, names) ?? []);
  return typeof value === 'object' ? valueAt(value[names[0]], names.slice(1)) : undefined;
}
