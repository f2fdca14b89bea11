/** Writes the cells that come from a line's keys, rather than from its items. */

import { has } from '../../base/numbers.js';
import { offsetAt } from '../../capture/payload.js';
import { VIEW_KEYS } from '../../codec/line-keys.js';
import { toHex } from '../../codec/values.js';
import type { RecordFinding } from '../../records/findings.js';
import { lineProblems } from '../../records/line.js';
import { marksOf } from '../../records/marks.js';
import { isoSeconds } from '../../records/time-text.js';
import { viewOf } from '../../records/view.js';
import { type Cell, cellOf } from '../../select/fields.js';
import { writeClockTime, writeDecimal, writeNanoseconds } from '../json/digits.js';
import { type Prepared, prepare } from '../text-buffer.js';
import {
  type CellWriter,
  type Notation,
  quoted,
  valueCell,
  writeAddress,
  writeRawCallsign,
  writeSquawk,
  writeWhole,
} from './cells.js';

/** Past this many texts of one column, they are made afresh. */
const MAX_TEXTS = 4096;

/** The keys that are numbers, or can be written from one. They come first among a row's values. */
export const NUMBER_KEYS = ['line', 'packet', 'block', 'offset', 'recordedTimeOfDay', ...VIEW_KEYS] as const;

/** In the order of NUMBER_KEYS. */
export function readNumberKeys(record: RecordFinding, values: Float64Array): void {
  const { block } = record;
  const view = viewOf(record);
  values[0] = block.origin.line || Number.NaN;
  values[1] = block.origin.packet || Number.NaN;
  values[2] = block.number;
  values[3] = offsetAt(block, record.start);
  values[4] = block.origin.recordedTimeOfDay;
  values[5] = view.address;
  values[6] = view.callsign;
  values[7] = view.squawk;
  values[8] = view.timeOfDay;
  values[9] = view.lat;
  values[10] = view.lon;
  values[11] = view.flightLevel;
  values[12] = view.groundSpeedKt;
  values[13] = view.trackDeg;
}

/** For each key that has few values, what its value follows from. */
const CAUSES: Readonly<Record<string, (record: RecordFinding) => unknown>> = {
  type: () => 0,
  length: () => 0,
  category: () => 0,
  status: (record) => record.status,
  edition: (record) => record.layout,
  file: (record) => record.file,
  src: (record) => record.block.origin.flow,
  dst: (record) => record.block.origin.flow,
  source: (record) => record.source,
  flags: marksOf,
  context: (record) => record.isContext,
};

export function keyCell(key: string, notation: Notation): CellWriter {
  const index = (NUMBER_KEYS as readonly string[]).indexOf(key);
  if (index >= 0) {
    const word = { address: writeAddress, callsign: writeRawCallsign, squawk: writeSquawk }[key];
    return valueCell(
      index,
      word ? quoted(word, notation) : index < NUMBER_KEYS.indexOf('recordedTimeOfDay') ? writeWhole : writeDecimal,
    );
  }
  if (key === 'utc') return valueCell(NUMBER_KEYS.indexOf('timeOfDay'), quoted(writeClockTime, notation));
  if (key === 'time') return timeCell(notation);
  if (key in CAUSES) return rememberedCell(key, notation);
  // `hex` and `problems` are left, which a good record does not have.
  return (record, out) => {
    if (record.status === 'ok') return;
    out.write(
      notation.text(
        key === 'hex' ? toHex(record.bytes, record.start, record.end) : (lineProblems(record) as unknown as Cell),
        key,
      ),
    );
  };
}

function rememberedCell(key: string, notation: Notation): CellWriter {
  const causeOf = CAUSES[key];
  const texts = new Map<unknown, Prepared>();
  let lastCause: unknown;
  let text: Prepared | undefined;
  return (record, out) => {
    const cause = causeOf(record);
    if (cause !== lastCause || !text) {
      if (texts.size >= MAX_TEXTS) texts.clear();
      text = texts.get(cause) ?? prepare(notation.text(cellOf(record, key), key));
      texts.set(cause, text);
      lastCause = cause;
    }
    out.add(text);
  };
}

function timeCell({ quote }: Notation): CellWriter {
  const closing = prepare(`Z${quote}`);
  let [lastSeconds, date] = [Number.NaN, closing];
  return ({ block: { origin } }, out) => {
    if (!has(origin.seconds)) return;
    if (origin.seconds !== lastSeconds)
      [lastSeconds, date] = [origin.seconds, prepare(quote + isoSeconds(origin.seconds))];
    out.add(date);
    out.at = writeNanoseconds(out.view, out.at, origin.nanoseconds, origin.timeDigits);
    out.add(closing);
  };
}
