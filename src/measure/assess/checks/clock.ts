import { captureDelayOf } from '../../../records/time-of-day.js';
import { Histogram } from '../../histogram.js';
import type { Check } from '../check.js';

export const clock: Check = {
  name: 'clock',
  title: 'Capture time less report time',
  unit: 'seconds',
  bound: 'within',
  limit: 2,
  watch({ options }) {
    const delays = new Histogram();
    return {
      report(record, seen) {
        if (!seen.isTimeLeftOut) delays.add(captureDelayOf(record));
      },
      measure() {
        const delay = delays.percentiles();
        return {
          value: delay?.median ?? Number.NaN,
          unknown: !delay && 'no record has both a time and a capture time',
          exempt: !options.isLive && "a recording's own clock may be wrong; --require clock=2 rates it",
        };
      },
    };
  },
  explain: () => ["the station's clock or this one is wrong, or the reports are delayed or replayed"],
};
