import type { Check } from '../check.js';
import { explainGaps, type GapFailure, gapFailure, whyGapsUnrated } from '../gap-rating.js';
import { ED_129C } from '../requirements.js';

export const updateProbability: Check<GapFailure> = {
  name: 'update-probability',
  title: 'Probability of an update',
  unit: 'share',
  bound: 'at least',
  limit: 0.97,
  origin: ED_129C,
  watch: (source) => ({
    measure: () => ({
      value: 1 - source.gaps.missed / source.gaps.seconds,
      ...whyGapsUnrated(source),
      failure: () => gapFailure(source, source.gaps.missing.longest, ({ missed }) => missed),
    }),
  }),
  explain: explainGaps,
};
