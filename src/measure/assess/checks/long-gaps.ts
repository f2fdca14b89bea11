import type { Check } from '../check.js';
import { explainGaps, type GapFailure, gapFailure, whyGapsUnrated } from '../gap-rating.js';
import { ED_129C } from '../requirements.js';

export const longGaps: Check<GapFailure> = {
  name: 'long-gaps',
  title: 'Share of time in long gaps',
  unit: 'share',
  bound: 'at most',
  limit: 0.005,
  origin: ED_129C,
  watch: (source) => ({
    measure() {
      const { gaps } = source;
      const longest = gaps.missing.longest.filter(({ seconds }) => gaps.isLong(seconds));
      return {
        value: gaps.missedInLongGaps / gaps.seconds,
        ...whyGapsUnrated(source),
        failure: () => gapFailure(source, longest, ({ missedInLongGaps }) => missedInLongGaps),
      };
    },
  }),
  explain: explainGaps,
};
