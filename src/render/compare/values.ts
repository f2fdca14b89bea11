/** The records and values that a comparison shows. */

import type { Item } from '../../codec/definitions/nodes.js';
import type { Value, Values } from '../../codec/reader.js';
import { readItem } from '../../codec/reader.js';
import { startOfItem } from '../../codec/scan/item-starts.js';
import { announces, itemIndexes } from '../../codec/structure.js';
import { addressText, toHex } from '../../codec/values.js';
import { type KeptRecord, NONE, TICKS_PER_SECOND } from '../../measure/compare/kept-record.js';
import { EVERYDAY_KEYS, type EverydayValues, valueOfKey } from '../../records/line-keys.js';
import { valueAt } from '../../select/fields.js';

/** Reads a path of a `Difference`, as JSON lines have it. */
export function valuesOf(record: KeptRecord): (path: string) => Value | undefined {
  const scanned = record.scanned();
  const items: Values = record.isBroken ? record.read().items : {};
  return (path) => {
    if (path === 'hex') return toHex(record.bytes, record.start, record.end);
    const key = EVERYDAY_KEYS.find(({ name }) => name === path);
    if (key) return valueOfKey(key, scanned);
    const { layout, bytes, start, end } = record;
    const steps = path.split('.');
    const index = itemIndexes(layout).get(steps[0]) as number;
    if (!record.isBroken && !(steps[0] in items) && announces(bytes, start, end, index)) {
      const item = layout.record.subfields[index] as Item;
      Object.assign(items, readItem(layout, item, bytes, startOfItem(scanned.itemStarts, index), end).items);
    }
    return valueAt(items, steps);
  };
}

/** Which report a record is. */
export function reportOf(record: KeptRecord): Pick<EverydayValues, 'address' | 'timeOfDay'> {
  const ticks = record.ownTicks === NONE ? record.sentTicks : record.ownTicks;
  return {
    address: record.address === NONE ? undefined : addressText(record.address),
    timeOfDay: ticks === NONE ? undefined : ticks / TICKS_PER_SECOND,
  };
}
