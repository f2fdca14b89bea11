/** A few fixed seeds of each property, to catch what breaks most of them. `npm run fuzz` tries many more. */

import { test } from 'vitest';
import { Random } from '../samples/random.js';
import { VERDICT_PROPERTIES } from './simulator/faults/properties.js';
import { ALL_PROPERTIES } from './support/all-properties.js';
import { OUTPUT_PROPERTIES } from './support/output-properties.js';

/** One case of an output property runs every output, and one of a verdict takes minutes of a feed, so each costs more. */
const seedsFor = (name) => (name in VERDICT_PROPERTIES ? 2 : name in OUTPUT_PROPERTIES ? 4 : 8);

async function holds(name, seed) {
  try {
    await ALL_PROPERTIES[name](new Random(seed));
  } catch (error) {
    throw new Error(`it fails with \`npm run fuzz -- 0 ${seed}\``, { cause: error });
  }
}

test.each(Object.keys(ALL_PROPERTIES))('%s', async (name) => {
  for (let seed = 1; seed <= seedsFor(name); seed++) await holds(name, seed);
});

test.each([
  ['damage inside a wrapping is still found', 'a broken block is as long as the gap', 102000],
  ['a constant wrapping costs no record, and is one notice', 'the first trailer starts like a block', 104593],
  ['a constant wrapping costs no record, and is one notice', "the file header holds the station's SAC/SIC", 5124],
  ['a LEN that is always wrong alike is one error, and costs no record', 'the same', 5124],
])('%s if %s', (name, _case, seed) => holds(name, seed));
