/** Reads where the user wants to go, and looks for it. */

import { clamp, Extent, either, has } from '../../base/numbers.js';
import { captureTime, offsetAt } from '../../capture/payload.js';
import { SECONDS_PER_DAY } from '../../codec/definitions/common.js';
import { parseClockTime, parseIsoTime } from '../../records/time-text.js';
import { holdsOffset } from '../../select/places.js';
import type { Entry } from '../store/entry.js';
import type { EntryStore } from '../store/entry-store.js';
import type { PageHead } from '../store/page.js';
import { Pacer } from './pacer.js';
import type { Objection } from './prompt.js';
import type { EntryTest } from './selectors.js';

export interface Destination {
  /** They are tried in turn, and the first entry that one accepts is it. */
  attempts: (EntryTest & { remark?: string })[];
  /** A time is looked for among the listed entries, and a place among all. */
  isInListing: boolean;
  /** Completes "there is". */
  missing: string;
}

/** A report that is this much later than a time still counts as at it. */
const NEAR_SECONDS = [1, 60, Infinity];

/** Packets and offsets are those of the file that the `current` entry is from. */
export function destinationOf(typed: string, store: EntryStore, current: Entry): Destination | Objection {
  const text = typed.trim();
  const hasPackets = store.heads.some(({ file, packets }) => file === current.file && packets.max > 0);
  const [, word = '', digits] = /^(packet|offset|[#@])?\s*(0x[\da-f]+|\d[\d,]*)$/i.exec(text) ?? [];
  if (digits !== undefined) {
    const number = Number(digits.replaceAll(',', ''));
    const isPacket = word ? /^[p#]/i.test(word) : hasPackets && !/x/i.test(digits);
    if (!isPacket) return toOffset(number, current.file);
    return hasPackets ? toPacket(number, current.file) : { message: 'This input has no packets; give an offset.' };
  }
  if (has(parseClockTime(text))) return toTime(text, onNearestDay(parseClockTime(text), store, current), 'times');
  const moment = parseIsoTime(text);
  if (!moment)
    return {
      message: 'Expected a packet like 3441, an offset like @414 or 0x19E, a time like 13:20:05, or an ISO time.',
    };
  return store.heads.some(({ captureTimes }) => captureTimes.max >= captureTimes.min)
    ? toTime(text, captureTime(moment), 'captureTimes')
    : { message: 'This input has no dates; give a time of day, like 13:20:05.' };
}

function inFile(
  file: string | undefined,
  accepts: EntryTest['accepts'],
  mayBeOn: (head: PageHead) => boolean,
): EntryTest {
  return { accepts, mayBeOn: (head) => head.file === file && mayBeOn(head) };
}

function toPacket(packet: number, file: string | undefined): Destination {
  const upTo = (last: number): EntryTest =>
    inFile(
      file,
      ({ span: { origin } }) => origin.packet >= packet && origin.packet <= last,
      ({ packets }) => packets.overlaps(packet, last),
    );
  const remark = `Nothing is listed of packet ${packet}. This is the next entry.`;
  return {
    attempts: [upTo(packet), { ...upTo(Infinity), remark }],
    isInListing: false,
    missing: `no entry in packet ${packet} or after it`,
  };
}

export function holding(offset: number, file: string | undefined): EntryTest {
  return inFile(
    file,
    ({ span, block }) => holdsOffset(span, span.start, span.end, block, offset),
    ({ offsets }) => offsets.overlaps(offset),
  );
}

function toOffset(offset: number, file: string | undefined): Destination {
  const later = inFile(
    file,
    ({ span }) => offsetAt(span, span.start) > offset,
    ({ offsets }) => offsets.max > offset,
  );
  const remark = `Offset ${offset} is in no record or damage. This is the next entry.`;
  return {
    attempts: [holding(offset, file), { ...later, remark }],
    isInListing: false,
    missing: `no entry at offset ${offset} or after it`,
  };
}

/** Near times are tried first, as the clock of another source may be hours ahead. */
function toTime(text: string, seconds: number, clock: 'times' | 'captureTimes'): Destination {
  const timeOf = ({ time, span }: Entry): number => (clock === 'times' ? time : captureTime(span.origin));
  // Times are shown cut to the millisecond, and floating point may put one a little before its own text.
  const from = seconds - 1e-6;
  const attempts = NEAR_SECONDS.map((near) => ({
    accepts: (entry: Entry) => timeOf(entry) >= from && timeOf(entry) <= from + near,
    mayBeOn: (head: PageHead) => head[clock].overlaps(from, from + near),
    remark: near === Infinity ? `No entry is within a minute of ${text}. This is the next.` : undefined,
  }));
  return { attempts, isInListing: true, missing: `no entry at ${text} or after it` };
}

/** A time of day on the entries' scale: on a day on which the input has it, and the nearest such to where we are. */
function onNearestDay(timeOfDay: number, { heads }: EntryStore, current: Entry): number {
  const all = new Extent();
  for (const { times } of heads) for (const time of [times.min, times.max]) if (Number.isFinite(time)) all.add(time);
  if (all.min > all.max) return timeOfDay;
  const here = either(current.time, all.min);
  const day = Math.round((here - timeOfDay) / SECONDS_PER_DAY);
  const outside = (time: number): number => Math.abs(time - clamp(time, all.min, all.max));
  const candidates = [0, -1, 1].map((more) => timeOfDay + (day + more) * SECONDS_PER_DAY);
  return candidates.sort((a, b) => outside(a) - outside(b))[0];
}

/** The index of the first entry that the test accepts. It gives up once the answer is no longer wanted. */
export async function findFirst(
  store: EntryStore,
  { accepts, mayBeOn }: EntryTest,
  isWanted: () => boolean,
): Promise<number | undefined> {
  const pacer = new Pacer();
  for (const head of store.heads) {
    if (mayBeOn?.(head) === false) continue;
    for (const entry of store.entriesOf(head)) if (accepts(entry)) return entry.index;
    await pacer.breathe();
    if (!isWanted()) break;
  }
  return undefined;
}
