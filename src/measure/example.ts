import { has } from '../base/numbers.js';
import { type Origin, offsetAt, type Span } from '../capture/payload.js';
import type { Problem } from '../codec/problems.js';
import { addressText } from '../codec/values.js';
import { placeText } from '../records/place-text.js';
import { clockTime, isoTime } from '../records/time-text.js';

/** The bytes kept with an example: before the problem, and in all. */
const [CONTEXT_BEFORE, CONTEXT_BYTES] = [112, 160];

/** One case of a problem, with its place and bytes. */
export interface Example {
  file: string | undefined;
  packet: number;
  line: number;
  offset: number;
  /** A byte of the record or damage itself. The problem may lie elsewhere in the block. */
  ownOffset: number;
  /** The record's address and time of day, or NaN; for damage, the time of the record before it. */
  address: number;
  timeOfDay: number;
  capture: Pick<Origin, 'seconds' | 'nanoseconds' | 'timeDigits'>;
  path: string | undefined;
  message: string;
  bytes: Uint8Array;
  /** The offset in the input of each of `bytes`. */
  offsets: number[];
  /** The wrong bytes, as indexes into `bytes`. */
  markStart: number;
  markEnd: number;
}

export function exampleOf(
  span: Span,
  problem: Problem,
  { file, address, timeOfDay }: Pick<Example, 'file' | 'address' | 'timeOfDay'>,
  own = span,
): Example {
  // A problem of the block may lie before the record.
  const start = problem.start < span.start ? problem.start - 1 : Math.max(span.start, problem.start - CONTEXT_BEFORE);
  const end = Math.min(Math.max(span.end, problem.end), start + CONTEXT_BYTES);
  const bytes = new Uint8Array(span.bytes.subarray(start, end));
  const { seconds, nanoseconds, timeDigits } = span.origin;
  return {
    file,
    address,
    timeOfDay,
    capture: { seconds, nanoseconds, timeDigits },
    packet: span.origin.packet,
    line: span.origin.line,
    offset: offsetAt(span, problem.start),
    ownOffset: offsetAt(own, problem.start >= own.start && problem.start < own.end ? problem.start : own.start),
    path: problem.path,
    message: problem.message,
    bytes,
    offsets: Array.from(bytes, (_, index) => offsetAt(span, start + index)),
    markStart: problem.start - start,
    markEnd: Math.min(problem.end, end) - start,
  };
}

export function examplePlace(example: Example): string {
  const { address, timeOfDay, capture } = example;
  const time = has(timeOfDay) ? clockTime(timeOfDay) : has(capture.seconds) && isoTime(capture);
  const when = time && `${has(address) || !has(timeOfDay) ? 'at' : 'after'} ${time}`;
  const who = [has(address) && addressText(address), when].filter(Boolean).join(' ');
  return [placeText(example), who].filter(Boolean).join(', ');
}
