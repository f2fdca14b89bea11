/** One gross case of each seeded fault. `npm run fuzz -- 60 'gross fault'` tries other seeds. */

import { expect, test } from 'vitest';
import { FAULTS } from '../simulator/faults/index.js';
import { inject } from '../simulator/faults/inject.js';
import { mistakesAbout } from '../simulator/faults/judge.js';

/** One seed for all, so that the faults share their flights. Each fault still draws its own size and times. */
const SEED = 1;

test.each(FAULTS.map((fault) => [fault.name, fault] as const))('%s gets the right verdict', (_name, fault) => {
  const feed = inject(fault, SEED);
  const sound = inject({ ...fault, edits: () => ({}) }, SEED);
  expect(feed.input.equals(sound.input), 'the fault left the feed as it was').toBe(false);
  expect(mistakesAbout(feed)).toEqual([]);
});
