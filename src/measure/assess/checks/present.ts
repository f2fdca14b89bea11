import type { Check } from '../check.js';

export const present: Check = {
  name: 'present',
  title: 'Target reports received',
  unit: 'count',
  bound: 'at least',
  limit: 1,
  watch: (source) => ({
    measure: () => ({
      value: source.records,
      exempt:
        source.records === 0 &&
        source.statusReports > 0 &&
        'it sends status reports, but no target; the sky may be empty',
    }),
  }),
  explain: ({ value }) => [value === 0 && 'no target report came'],
};
