/** Findings as the library gives them: the objects that parsing our JSON lines would make. */

import { buildItems } from '../codec/items-builder.js';
import { BROKEN } from '../codec/scan/flags.js';
import type { FindingSink, RecordFinding } from '../records/findings.js';
import { damageLine, type Line, objectBuilder, type RecordLine, recordLine } from '../records/line.js';
import { LINE_KEYS } from '../records/line-keys.js';

/** The same as `recordLine`, with the items built by the fast path, which needs a whole record. */
const wholeRecordLine: (record: RecordFinding) => RecordLine = objectBuilder(
  LINE_KEYS.map((key) => (key.name === 'items' ? { ...key, read: buildItems } : key)),
);

export function sinkInto(lines: Line[]): FindingSink {
  return {
    record: (record) => lines.push(record.flags & BROKEN ? recordLine(record) : wholeRecordLine(record)),
    damage: (damage) => lines.push(damageLine(damage)),
  };
}
