/** Findings as the library gives them: the objects that parsing our JSON lines would make. */

import { has } from '../base/numbers.js';
import { offsetAt } from '../capture/payload.js';
import { buildItems } from '../codec/items-builder.js';
import { BROKEN } from '../codec/scan/flags.js';
import { octalText, round10, toHex } from '../codec/values.js';
import type { DamageFinding, FindingSink, RecordFinding } from '../records/findings.js';
import { type DamageLine, damageLine, type Line, lineProblems, type RecordLine, recordLine } from '../records/line.js';
import { isoTime } from '../records/time-text.js';
import { viewOf } from '../records/view.js';

/** Key by key, as a key with no value is left out. The tests hold it equal to `recordLine`. */
function recordObject(record: RecordFinding): RecordLine {
  if (record.flags & BROKEN) return withoutGaps(recordLine(record));
  const { block, status, file } = record;
  const { origin } = block;
  const view = viewOf(record);
  const line: Record<string, unknown> = { type: 'record', status, edition: record.layout.edition };
  if (file !== undefined) line.file = file;
  if (origin.line) line.line = origin.line;
  if (origin.packet) line.packet = origin.packet;
  line.block = block.number;
  line.offset = offsetAt(block, record.start);
  if (has(origin.seconds)) line.time = isoTime(origin);
  if (origin.flow) {
    line.src = origin.flow.src;
    line.dst = origin.flow.dst;
  }
  if (has(origin.recordedTimeOfDay)) line.recordedTimeOfDay = round10(origin.recordedTimeOfDay);
  const items = buildItems(record);
  const { groundSpeedKt, trackDeg } = view;
  if (has(view.address)) line.address = items.I080;
  if (has(view.callsign)) line.callsign = items.I170;
  if (has(view.squawk)) line.squawk = octalText(view.squawk);
  if (has(view.timeOfDay)) line.timeOfDay = view.timeOfDay;
  if (has(view.lat)) line.lat = round10(view.lat);
  if (has(view.lon)) line.lon = round10(view.lon);
  if (has(view.flightLevel)) line.flightLevel = view.flightLevel;
  if (has(groundSpeedKt)) line.groundSpeedKt = groundSpeedKt;
  if (has(trackDeg)) line.trackDeg = trackDeg;
  line.items = items;
  if (status !== 'ok') {
    line.hex = toHex(record.bytes, record.start, record.end);
    line.problems = lineProblems(record).map((problem) =>
      problem.path === undefined ? withoutGaps(problem) : problem,
    );
  }
  return line as unknown as RecordLine;
}

function damageObject(damage: DamageFinding): DamageLine {
  return withoutGaps(damageLine(damage));
}

/** As in the JSON, a key with no value is left out. */
function withoutGaps<Shape extends object>(value: Shape): Shape {
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return Object.fromEntries(
    entries.map(([key, entry]) => [key, key === 'problems' ? entry.map(withoutGaps) : entry]),
  ) as Shape;
}

export function sinkInto(lines: Line[]): FindingSink {
  return {
    record: (record) => lines.push(recordObject(record)),
    damage: (damage) => lines.push(damageObject(damage)),
  };
}
