/** Findings as the objects of JSON lines. This is the careful path; render/json writes the same text faster. */

import { has } from '../base/numbers.js';
import { offsetAt, type Span } from '../capture/payload.js';
import type { Edition0, Edition2, Items0, Items2, RecordLayout } from '../codec/editions.js';
import type { VIEW_KEYS } from '../codec/line-keys.js';
import { type Problem, type ProblemCode, severityOf } from '../codec/problems.js';
import type { Values } from '../codec/reader.js';
import type { Scanned } from '../codec/scan/item-starts.js';
import type { ServiceLayout } from '../codec/services.js';
import { addressText, callsignText, octalText, round10, toHex } from '../codec/values.js';
import type { Block } from '../framing/block.js';
import { type DamageFinding, type RecordFinding, readingOf, type Status } from './findings.js';
import { serviceTimeOfDay } from './services.js';
import { isoTime } from './time-text.js';
import { viewOf } from './view.js';

export const DAMAGE_HEX_BYTES = 1024;

export interface LineProblem {
  code: ProblemCode;
  severity: 'error' | 'warning';
  /** Of the first wrong byte in the input. */
  offset: number;
  /** The item or field, such as `I130.LAT`. */
  path?: string;
  message: string;
}

export interface Place {
  file?: string;
  /** The line of hex text. */
  line?: number;
  /** Counted from 1, as in Wireshark. */
  packet?: number;
  block?: number;
  /** Of the first byte in the decompressed input. */
  offset: number;
  /** The capture time, in ISO 8601. */
  time?: string;
  src?: string;
  dst?: string;
  /** The recorder's time, in seconds since midnight. */
  recordedTimeOfDay?: number;
}

interface RecordHead extends Place {
  type: 'record';
  status: Status;
  block: number;
  address?: string;
  callsign?: string;
  squawk?: string;
  /** In seconds since midnight UTC. */
  timeOfDay?: number;
  lat?: number;
  lon?: number;
  flightLevel?: number;
  groundSpeedKt?: number;
  trackDeg?: number;
  /** These two are there if the status is not `ok`. */
  hex?: string;
  problems?: LineProblem[];
  /** It was not selected, but stands near a line that was. */
  context?: true;
}

/** One record. Its `edition` tells the type checker which `items` it has. */
export type RecordLine = RecordHead & ({ edition: Edition2; items: Items2 } | { edition: Edition0; items: Items0 });

/** Bytes that are no record. */
export interface DamageLine extends Place {
  type: 'damage';
  status: 'error';
  length: number;
  /** At most the first 1,024 bytes. */
  hex: string;
  problems: LineProblem[];
  context?: true;
}

export type Line = RecordLine | DamageLine;

/** A record in which a station reports on itself. */
export interface ServiceLine extends Place {
  type: 'service';
  status: 'ok' | 'warning';
  category: number;
  /** That of the layout that it was read with. */
  edition: string;
  timeOfDay?: number;
  items: Values;
  hex?: string;
  problems?: LineProblem[];
}

/** A line that is no target report. Rows are made from the line itself, as there are few. */
export type OtherLine = DamageLine | ServiceLine;

function given<Value>(number: number, convert: (number: number) => Value): Value | undefined {
  return has(number) ? convert(number) : undefined;
}

export function placeOf(span: Span, index: number, block: Block | undefined, file: string | undefined): Place {
  const { origin } = span;
  return {
    file,
    line: origin.line || undefined,
    packet: origin.packet || undefined,
    block: block?.number,
    offset: offsetAt(span, index),
    time: has(origin.seconds) ? isoTime(origin) : undefined,
    src: origin.flow?.src,
    dst: origin.flow?.dst,
    recordedTimeOfDay: given(origin.recordedTimeOfDay, round10),
  };
}

export function lineSeverity(code: ProblemCode): LineProblem['severity'] {
  return severityOf(code) === 'error' ? 'error' : 'warning';
}

function lineProblem(span: Span, { code, start, path, message }: Problem): LineProblem {
  return {
    code,
    severity: lineSeverity(code),
    offset: offsetAt(span, start),
    path,
    message,
  };
}

export function lineProblems({ block, problems }: RecordFinding<RecordLayout>): LineProblem[] {
  return problems.map((problem) => lineProblem(block, problem));
}

export type EverydayKeys = Pick<RecordHead, (typeof VIEW_KEYS)[number]>;

export function everydayKeys(record: Scanned): EverydayKeys {
  const view = viewOf(record);
  return {
    address: given(view.address, addressText),
    callsign: given(view.callsign, callsignText),
    squawk: given(view.squawk, octalText),
    timeOfDay: given(view.timeOfDay, round10),
    lat: given(view.lat, round10),
    lon: given(view.lon, round10),
    flightLevel: given(view.flightLevel, round10),
    groundSpeedKt: given(view.groundSpeedKt, round10),
    trackDeg: given(view.trackDeg, round10),
  };
}

/** A key with no value is undefined here, and so left out of the JSON. */
export function recordLine(record: RecordFinding, withItems = true): RecordLine {
  const { block, start, end, status } = record;
  const isOk = status === 'ok';
  return {
    type: 'record',
    status,
    edition: record.layout.edition,
    ...placeOf(block, start, block, record.file),
    ...everydayKeys(record),
    items: withItems ? readingOf(record).items : {},
    hex: isOk ? undefined : toHex(block.bytes, start, end),
    problems: isOk ? undefined : lineProblems(record),
    context: record.isContext || undefined,
  } as RecordLine;
}

export function damageLine({ span, problem, block, file, isContext }: DamageFinding): DamageLine {
  const { bytes, start, end } = span;
  return {
    type: 'damage',
    status: 'error',
    ...placeOf(span, start, block, file),
    length: end - start,
    hex: toHex(bytes, start, Math.min(end, start + DAMAGE_HEX_BYTES)),
    problems: [lineProblem(span, problem)],
    context: isContext || undefined,
  };
}

export function serviceLine(record: RecordFinding<ServiceLayout>): ServiceLine {
  const { block, start, end, layout } = record;
  const isOk = record.status === 'ok';
  return {
    type: 'service',
    status: isOk ? 'ok' : 'warning',
    category: layout.category,
    edition: layout.edition,
    ...placeOf(block, start, block, record.file),
    timeOfDay: given(serviceTimeOfDay(record), round10),
    items: readingOf(record).items,
    hex: isOk ? undefined : toHex(block.bytes, start, end),
    problems: isOk ? undefined : lineProblems(record),
  };
}
