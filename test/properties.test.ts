import fc from 'fast-check';
import { test } from 'vitest';
import { Random } from '../samples/random.js';
import { ALL_PROPERTIES } from './support/all-properties.js';

test.each(Object.entries(ALL_PROPERTIES))('%s', async (_name, property) => {
  await fc.assert(
    fc.asyncProperty(fc.noShrink(fc.integer()), async (seed) => {
      await property(new Random(seed));
    }),
    { numRuns: 150 },
  );
});

test.each([
  ['damage inside a wrapping is still found', 'a broken block is as long as the gap', 102000],
  ['a constant wrapping costs no record, and is one notice', 'the first trailer starts like a block', 104593],
])('%s if %s', (name, _case, seed) => ALL_PROPERTIES[name](new Random(seed)));
