/** Synthetic streams in which sound, short and broken records stand side by side. */

import { BREAKAGES } from '../../samples/breakages.js';
import { layoutOf } from '../../src/codec/editions.js';
import { encodeRecord } from '../../src/codec/encoder.js';
import { simulate } from '../simulator/simulate.js';
import { hex } from './bytes.js';
import { mutated } from './properties.js';
import { randomItems } from './random-items.js';

/** Records of 1 to 4 bytes. Some are whole but for their mandatory items, and some break off. */
const SHORT_RECORDS = ['00', '80', '0100', '4008', '1015', '8014db', '8014db', '500815', 'c014db08', '810014db'].map(
  hex,
);

function oddRecord({ bytes }, { edition, source }, random) {
  const layout = layoutOf(edition);
  return random.pick([
    () => random.pick(SHORT_RECORDS),
    () => Buffer.of(0x80, source.SAC, source.SIC),
    () => random.bytes(random.integer(1, 4)),
    () => mutated(bytes, random, 1),
    () => bytes.subarray(0, random.integer(1, bytes.length - 1)),
    // Legal values that make no sense together break the rules, and have every item.
    () => encodeRecord(layout, { ...randomItems(layout, random), I010: source }),
  ])();
}

/** A simulated feed in which about `share` of the records are odd, and a third as many of the blocks broken. */
export function mixedStream(random, options = {}, share = random.pick([0.02, 0.1, 0.4])) {
  const edits = {
    *records(records, scenario) {
      for (const record of records) {
        if (random.chance(share)) yield { ...record, category: 21, bytes: oddRecord(record, scenario, random) };
        yield record;
      }
    },
    *blocks(blocks, { maxBytes }) {
      for (const block of blocks) {
        const isBroken = block.bytes.length > 4 && random.chance(share / 3);
        const bytes = isBroken ? random.pick(Object.values(BREAKAGES))(block.bytes, random) : block.bytes;
        yield { ...block, bytes: bytes.subarray(0, maxBytes) };
      }
    },
  };
  return simulate(random.integer(0, 2 ** 31), options, edits);
}
