/** The records and values that a comparison shows. */

import type { Item } from '../../codec/definitions/nodes.js';
import { readItem, type Value, type Values } from '../../codec/reader.js';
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
    const { layout, bytes, length } = record;
    if (path === 'hex') return toHex(bytes, 0, length);
    const key = EVERYDAY_KEYS.find(({ name }) => name === path);
    if (key) return valueOfKey(key, scanned);
    const steps = path.split('.');
    const index = itemIndexes(layout).get(steps[0]) as number;
    if (!record.isBroken && !(steps[0] in items) && announces(bytes, 0, length, index)) {
      const item = layout.record.subfields[index] as Item;
      Object.assign(items, readItem(layout, item, bytes, startOfItem(scanned.itemStarts, index), length).items);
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
