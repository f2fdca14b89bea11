import type { Check } from '../check.js';

export const tracking: Check = {
  name: 'tracking',
  title: 'tracking',
  unit: 'seconds',
  bound: 'at most',
  limit: 0,
  watch: () => ({ measure: () => ({ value: Number.NaN, unknown: 'not built' }) }),
};
