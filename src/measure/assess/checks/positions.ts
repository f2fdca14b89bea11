import type { Check } from '../check.js';

export const positions: Check = {
  name: 'positions',
  title: 'positions',
  unit: 'seconds',
  bound: 'at most',
  limit: 0,
  watch: () => ({ measure: () => ({ value: Number.NaN, unknown: 'not built' }) }),
};
