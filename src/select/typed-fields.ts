/** The type of each field, and a reader of its values as JSON lines have them. It makes no line for a whole record. */

import { has } from '../base/numbers.js';
import { remembered } from '../base/remembered.js';
import { captureTime, offsetAt } from '../capture/payload.js';
import type { Field, Item } from '../codec/definitions/nodes.js';
import { type Layout, perLayout } from '../codec/editions.js';
import { columnReader, plainFieldAt } from '../codec/field-reader.js';
import { BROKEN, OPAQUE } from '../codec/scan/flags.js';
import type { Scanned } from '../codec/scan/item-starts.js';
import { hasParts, isText, itemIndexes, NO_SOURCE, pathsOf, sourceName } from '../codec/structure.js';
import { addressText, callsignText, octalText, round10, toHex } from '../codec/values.js';
import { type RecordFinding, readingOf, readingOfItem } from '../records/findings.js';
import type { OtherLine } from '../records/line.js';
import { markNames, marksOf } from '../records/marks.js';
import { parseIsoTime } from '../records/time-text.js';
import { viewOf } from '../records/view.js';
import { type Cell, cellOf, cellOfLine, KEYS, nodesAt, valueAt } from './fields.js';

/** `moment` is a capture time in seconds since 1970. `parts` has no value of its own, but can be present. */
export type FieldType = 'whole' | 'number' | 'text' | 'moment' | 'parts';

/** Of a field in a repetitive item, an array with one for each entry. */
export type FieldValue = number | string | true | (number | string)[] | undefined;

export interface TypedField {
  name: string;
  type: FieldType;
  isList: boolean;
  /** Undefined if the record lacks it, or its edition has a value of another type there. */
  ofRecord(record: RecordFinding): FieldValue;
  ofLine(line: OtherLine): FieldValue;
}

type Read = TypedField['ofRecord'];

/** Past this many callsigns or addresses, their texts are made afresh. */
const MAX_TEXTS = 65536;

function decimal(value: number): number | undefined {
  return has(value) ? round10(value) : undefined;
}

function spelt(spell: (raw: number) => string): (raw: number) => string | undefined {
  const textOf = remembered(spell, MAX_TEXTS);
  return (raw) => (has(raw) ? textOf(raw) : undefined);
}

const [spellAddress, spellCallsign, spellSquawk, spellSource] = [addressText, callsignText, octalText, sourceName].map(
  spelt,
);

const KEY_READERS: Readonly<Record<string, [FieldType, Read]>> = {
  type: ['text', () => 'record'],
  status: ['text', ({ status }) => status],
  category: ['whole', () => undefined],
  edition: ['text', ({ layout }) => layout.edition],
  file: ['text', ({ file }) => file],
  line: ['whole', ({ block }) => block.origin.line || undefined],
  packet: ['whole', ({ block }) => block.origin.packet || undefined],
  block: ['whole', ({ block }) => block.number],
  offset: ['whole', ({ block, start }) => offsetAt(block, start)],
  time: ['moment', ({ block }) => (has(block.origin.seconds) ? captureTime(block.origin) : undefined)],
  src: ['text', ({ block }) => block.origin.flow?.src],
  dst: ['text', ({ block }) => block.origin.flow?.dst],
  recordedTimeOfDay: ['number', ({ block }) => decimal(block.origin.recordedTimeOfDay)],
  address: ['text', (record) => spellAddress(viewOf(record).address)],
  callsign: ['text', (record) => spellCallsign(viewOf(record).callsign)],
  squawk: ['text', (record) => spellSquawk(viewOf(record).squawk)],
  timeOfDay: ['number', (record) => decimal(viewOf(record).timeOfDay)],
  lat: ['number', (record) => decimal(viewOf(record).lat)],
  lon: ['number', (record) => decimal(viewOf(record).lon)],
  flightLevel: ['number', (record) => decimal(viewOf(record).flightLevel)],
  groundSpeedKt: ['number', (record) => decimal(viewOf(record).groundSpeedKt)],
  trackDeg: ['number', (record) => decimal(viewOf(record).trackDeg)],
  items: ['parts', () => true],
  length: ['whole', () => undefined],
  hex: ['text', ({ status, bytes, start, end }) => (status === 'ok' ? undefined : toHex(bytes, start, end))],
  problems: ['parts', ({ status }) => status !== 'ok' || undefined],
  context: ['parts', ({ isContext }) => isContext || undefined],
  source: ['text', ({ source }) => (source === NO_SOURCE ? undefined : spellSource(source))],
  flags: ['text', (record) => (marksOf(record) === 0 ? undefined : markNames(marksOf(record)).join(' '))],
  utc: ['text', (record) => cellOf(record, 'utc') as string | undefined],
};

/** Fields that are read together. All must be added before the first is read. */
export class TypedFields {
  private readonly paths: string[] = [];
  private readPaths: ((record: Scanned) => Float64Array) | undefined;
  private record: Scanned | undefined;
  private values: Float64Array = new Float64Array(0);

  /** With `isPresence`, any value of it, and any parts, read as `true`. */
  add(name: string, isPresence = false): TypedField {
    const isKey = KEYS.includes(name);
    const type = isPresence ? 'parts' : isKey ? KEY_READERS[name][0] : typeOfPath(name);
    return {
      name,
      type,
      isList: !isKey && !isPresence && listAround(name) !== undefined,
      ofRecord: isKey ? KEY_READERS[name][1] : this.itemReader(name, type),
      ofLine(line: OtherLine): FieldValue {
        const time = type === 'moment' ? parseIsoTime(line.time ?? '') : undefined;
        return time ? captureTime(time) : asType(cellOfLine(line, name), type);
      },
    };
  }

  private itemReader(path: string, type: FieldType): Read {
    const steps = path.split('.');
    const careful: Read = (record) => asType(valueAt(readingOf(record).items, steps), type);
    // Whatever the field reader cannot give is read only from the records that have something there.
    const [value, start] = [path, `@${listAround(path) ?? steps[0]}`].map((wanted) => this.indexOf(wanted));
    const readerOf = perLayout((layout): Read => {
      const field = plainFieldAt(layout, path);
      if (field) return this.plainReader(field, value, type);
      if (!pathsOf(layout).has(path)) return () => undefined;
      const item = itemIndexes(layout).get(steps[0]) as number;
      if (type === 'parts' && steps.length === 1) return (record) => has(this.valuesOf(record)[start]) || undefined;
      if (type !== 'parts' && hasParts(pathsOf(layout).get(path))) return () => undefined;
      return (record) =>
        has(this.valuesOf(record)[start]) ? asType(valueAt(readingOfItem(record, item).items, steps), type) : undefined;
    });
    let layout: Layout | undefined;
    let read = careful;
    return (record) => {
      if (record.flags & (BROKEN | OPAQUE)) return careful(record);
      if (record.layout !== layout) [layout, read] = [record.layout, readerOf(record.layout)];
      return read(record);
    };
  }

  private plainReader({ content: { kind }, bits }: Field, index: number, type: FieldType): Read {
    if (type === 'parts') return (record) => has(this.valuesOf(record)[index]) || undefined;
    if (kind === 'quantity' || kind === 'switched') return (record) => decimal(this.valuesOf(record)[index]);
    if (kind === 'code' || kind === 'integer')
      return (record) => {
        const value = this.valuesOf(record)[index];
        return has(value) ? value | 0 : undefined;
      };
    const hex = (raw: number): string =>
      raw
        .toString(16)
        .toUpperCase()
        .padStart(bits / 4, '0');
    const spell = kind === 'octal' ? spellSquawk : kind === 'callsign' ? spellCallsign : spelt(hex);
    return (record) => spell(this.valuesOf(record)[index]);
  }

  private indexOf(path: string): number {
    return this.paths.includes(path) ? this.paths.indexOf(path) : this.paths.push(path) - 1;
  }

  private valuesOf(record: Scanned): Float64Array {
    if (record !== this.record) {
      this.readPaths ??= columnReader(this.paths);
      this.values = this.readPaths(record);
      this.record = record;
    }
    return this.values;
  }
}

/** The repetitive item or subfield that the path lies in, if any. */
function listAround(path: string): string | undefined {
  const parent = path.slice(0, Math.max(0, path.lastIndexOf('.')));
  if (!parent) return undefined;
  return nodesAt(parent).some(({ kind }) => kind === 'repetitive') ? parent : listAround(parent);
}

/** An item that is one value in some editions, and has parts in others, has the type of that value. */
export function typeOfPath(path: string): FieldType {
  const leaves = nodesAt(path).filter((node) => !hasParts(node));
  if (leaves.length === 0) return 'parts';
  if (leaves.some((node) => node.kind !== 'field' || isText(node))) return 'text';
  const isWhole = (node: Item): boolean => node.kind === 'field' && ['code', 'integer'].includes(node.content.kind);
  return leaves.every(isWhole) ? 'whole' : 'number';
}

function asType(cell: Cell, type: FieldType): FieldValue {
  if (cell === undefined || (Array.isArray(cell) && cell.length === 0 && type !== 'parts')) return undefined;
  if (type === 'parts') return true;
  return typeof cell !== 'object' || (Array.isArray(cell) && typeof cell[0] !== 'object')
    ? (cell as FieldValue)
    : undefined;
}
