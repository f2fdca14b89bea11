import fc from 'fast-check';
import { test } from 'vitest';
import { Random } from '../samples/random.js';
import { PROPERTIES } from './support/properties.js';

test.each(Object.entries(PROPERTIES))('%s', async (_name, property) => {
  await fc.assert(
    fc.asyncProperty(fc.noShrink(fc.integer()), async (seed) => {
      await property(new Random(seed));
    }),
    { numRuns: 150 },
  );
});
