import type { Check } from '../check.js';

export const delivery: Check = {
  name: 'delivery',
  title: 'delivery',
  unit: 'seconds',
  bound: 'at most',
  limit: 0,
  rank: 4,
  watch: () => ({ measure: () => ({ value: Number.NaN, unknown: 'not built' }) }),
};
