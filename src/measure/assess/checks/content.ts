import type { Check } from '../check.js';

export const content: Check = {
  name: 'content',
  title: 'content',
  unit: 'seconds',
  bound: 'at most',
  limit: 0,
  rank: 7,
  watch: () => ({ measure: () => ({ value: Number.NaN, unknown: 'not built' }) }),
};
