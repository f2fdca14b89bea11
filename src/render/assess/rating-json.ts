/** One check as plain data, with when, where and who for a failure. */

import { has } from '../../base/numbers.js';
import type { ProblemCode } from '../../codec/problems.js';
import type { Aircraft } from '../../measure/assess/aircraft.js';
import type { WorstPlace } from '../../measure/assess/coverage.js';
import { LONG_GAP_INTERVALS } from '../../measure/assess/gaps.js';
import type { Silence } from '../../measure/assess/life.js';
import type { RatedSource, Rating } from '../../measure/assess/rating.js';
import { CHECKS, type CheckName } from '../../measure/assess/requirements.js';
import type { SourceEvidence } from '../../measure/assess/source-evidence.js';
import { isOfCapture } from '../../measure/blame.js';
import { examplePlace } from '../../measure/example.js';
import type { TargetCount } from '../../measure/problem-log.js';
import { milliseconds, type PeriodJson, periodJson } from '../../measure/time-json.js';
import { type NamedAircraft, namedAircraft } from '../../traffic/aircraft-name.js';
import type { TargetId } from '../../traffic/identity.js';

export interface RatingJson extends Omit<Rating, 'value'> {
  value?: number;
  /** The longest first. */
  periods?: (PeriodJson &
    Pick<Silence, 'place' | 'edge'> & { states?: string[]; aircraft?: NamedAircraft; lat?: number; lon?: number })[];
  errors?: { code: ProblemCode; count: number; first: string }[];
  /** Where most updates are missed, outside outages. */
  worstPlace?: WorstPlace;
  shareInOutages?: number;
  /** `amount` is of errors, of missed seconds, or of late reports. */
  worstAircraft?: (NamedAircraft & { amount: number })[];
  /** The source sends no status reports, so an empty sky looks like an outage. */
  mayBeEmptySky?: true;
}

const WORST_AIRCRAFT = 3;

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

export function positionJson({ lat, lon }: { lat: number; lon: number }): { lat: number; lon: number } {
  return { lat: rounded(lat, 3), lon: rounded(lon, 3) };
}

export function ratingJson({ value, ...rating }: Rating, source: RatedSource): RatingJson {
  const { name, verdict, limit } = rating;
  const decimals = CHECKS[name].unit === 'share' ? 6 : 3;
  const measured = { name, verdict, value: has(value) ? rounded(value, decimals) : undefined };
  return {
    ...measured,
    ...rating,
    limit: rounded(limit, 6),
    ...(verdict === 'fail' && failureJson(name, limit, source)),
  };
}

function failureJson(name: CheckName, limit: number, { evidence, errors }: RatedSource): Partial<RatingJson> {
  const { life, faults, slowest, status } = evidence;
  switch (name) {
    case 'malformed': {
      const own = errors.filter(({ code }) => !isOfCapture(code));
      const amounts = new Map<TargetId, TargetCount>();
      for (const entry of own.flatMap(({ worstTargets }) => worstTargets))
        amounts.set(entry.id, { ...entry, count: entry.count + (amounts.get(entry.id)?.count ?? 0) });
      return {
        errors: own.map(({ code, count, examples }) => ({ code, count, first: examplePlace(examples[0]) })),
        worstAircraft: worstOf([...amounts.values()].map((entry) => [entry, entry.count])),
      };
    }
    case 'outage':
      return {
        periods: life.silences.longest
          .filter(({ seconds }) => seconds > limit)
          .map((silence) => ({ ...periodJson(silence), edge: silence.edge, place: silence.place })),
        mayBeEmptySky: status.records.size === 0 || undefined,
      };
    case 'station-status':
      return { periods: faults.longest.map((fault) => ({ ...periodJson(fault), states: fault.states })) };
    case 'update-probability':
      return gapsJson(evidence, 'missed');
    case 'long-gaps':
      return gapsJson(evidence, 'missedInLongGaps');
    case 'latency':
      return {
        periods: slowest && [{ ...periodJson(slowest), aircraft: namedAircraft(slowest.aircraft) }],
        worstAircraft: worstSightings(evidence, 'lateReports'),
      };
    default:
      return {};
  }
}

function gapsJson(evidence: SourceEvidence, amount: 'missed' | 'missedInLongGaps'): Partial<RatingJson> {
  const { coverage, missing, missed, missedInOutages, interval } = evidence.gaps;
  const place = coverage.worstPlace();
  return {
    periods: missing.longest
      .filter(({ seconds }) => amount === 'missed' || seconds >= LONG_GAP_INTERVALS * interval)
      .map((gap) => ({ ...periodJson(gap), ...positionJson(gap), aircraft: namedAircraft(gap.aircraft) })),
    worstPlace: place && {
      ...positionJson(place),
      share: rounded(place.share, 3),
      updateProbability: rounded(place.updateProbability, 3),
    },
    shareInOutages: missedInOutages > 0 ? rounded(missedInOutages / missed, 3) : undefined,
    worstAircraft: worstSightings(evidence, amount),
  };
}

function worstSightings(
  { sightings }: SourceEvidence,
  amount: 'missed' | 'missedInLongGaps' | 'lateReports',
): RatingJson['worstAircraft'] {
  return worstOf([...sightings.values()].map((sighting) => [sighting.aircraft, sighting[amount]]));
}

function worstOf(amounts: [Pick<Aircraft, 'id' | 'flight'>, number][]): RatingJson['worstAircraft'] {
  return amounts
    .filter(([, amount]) => amount > 0)
    .sort((a, b) => b[1] - a[1])
    .slice(0, WORST_AIRCRAFT)
    .map(([aircraft, amount]) => ({ ...namedAircraft(aircraft), amount: milliseconds(amount) }));
}
