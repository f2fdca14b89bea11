import type { Check } from '../check.js';

export const timeBase: Check = {
  name: 'time-base',
  title: 'time-base',
  unit: 'seconds',
  bound: 'at most',
  limit: 0,
  watch: () => ({ measure: () => ({ value: Number.NaN, unknown: 'not built' }) }),
};
