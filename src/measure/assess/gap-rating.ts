/** What the two checks of gaps share: when they are unrated, and how they tell of a failure. */

import { rounded } from '../../base/numbers.js';
import { duration, percent } from '../../base/wording.js';
import { aircraftName, type NamedAircraft, namedAircraft } from '../../traffic/aircraft-name.js';
import { type PeriodJson, periodJson } from '../time-json.js';
import type { Measured } from './check.js';
import {
  type Position,
  periodText,
  positionJson,
  positionText,
  type WorstAircraft,
  worstOf,
  worstText,
} from './details.js';
import type { Gap, Missed } from './gaps.js';
import type { WorstSpot } from './missed-updates.js';
import type { SourceEvidence } from './source-evidence.js';

export interface GapFailure {
  periods: (PeriodJson & Position & { aircraft: NamedAircraft })[];
  /** Where most updates are missed, outside outages. */
  worstPlace?: WorstSpot;
  shareInOutages?: number;
  /** Each amount is the missed seconds. */
  worstAircraft: WorstAircraft;
}

export function whyGapsUnrated({ gaps, options }: SourceEvidence): Pick<Measured, 'unknown' | 'exempt'> {
  return {
    unknown:
      gaps.seconds === 0 &&
      (gaps.lacksTimes
        ? 'no position has a time that can be trusted'
        : 'no airborne aircraft has two positions in the service volume'),
    exempt:
      !(options.area ?? options.bbox ?? options.fl) &&
      'every feed fades at its edge; name the service volume with --area, --bbox or --fl',
  };
}

export function gapFailure(
  { gaps }: SourceEvidence,
  longest: readonly Gap[],
  missedBy: (missed: Missed) => number,
): GapFailure {
  const spot = gaps.coverage.worstSpot();
  return {
    periods: longest.map((gap) => ({
      ...periodJson(gap),
      ...positionJson(gap),
      aircraft: namedAircraft(gap.aircraft),
    })),
    worstPlace: spot && {
      ...positionJson(spot),
      share: rounded(spot.share, 3),
      updateProbability: rounded(spot.updateProbability, 3),
    },
    shareInOutages: gaps.missedInOutages > 0 ? rounded(gaps.missedInOutages / gaps.missed, 3) : undefined,
    worstAircraft: worstOf([...gaps.byAircraft].map(([aircraft, missed]) => [aircraft, missedBy(missed)])),
  };
}

export function explainGaps(failure: GapFailure): (string | false | undefined)[] {
  const {
    periods: [gap],
    worstPlace: spot,
    shareInOutages,
  } = failure;
  return [
    shareInOutages !== undefined && `${percent(shareInOutages, 1)} of the missed time is in outages`,
    spot &&
      `${percent(spot.share, 1)} of the ${shareInOutages === undefined ? 'missed time' : 'rest'} is near ${positionText(spot)}, where the probability is ${spot.updateProbability.toFixed(2)}`,
    gap && `longest gap: ${periodText(gap, aircraftName(gap.aircraft), `near ${positionText(gap)}`)}`,
    worstText(failure.worstAircraft, duration),
  ];
}
