import type { Check } from '../check.js';

export const detection: Check = {
  name: 'detection',
  title: 'detection',
  unit: 'seconds',
  bound: 'at most',
  limit: 0,
  rank: 9,
  watch: () => ({ measure: () => ({ value: Number.NaN, unknown: 'not built' }) }),
};
