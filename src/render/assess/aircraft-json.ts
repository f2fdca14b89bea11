import { has, rounded } from '../../base/numbers.js';
import { type Aircraft, LEAST_QUALITY, type QualityName, type Runs } from '../../measure/assess/aircraft.js';
import { milliseconds } from '../../measure/time-json.js';
import { type NamedAircraft, namedAircraft } from '../../traffic/aircraft-name.js';

export interface AircraftJson extends NamedAircraft {
  /** The highest that it sent. */
  mopsVersion?: number;
  reports: number;
  /** `share` is of the reports that could be rated. */
  misses: { name: QualityName; least: number; reports: number; share: number; longestRunSeconds: number }[];
  /** Reports with each of these. */
  stuckAdvisoryBits: number;
  wildPositions: number;
  illegalCallsigns: number;
}

/** Undefined if there is nothing to say of it. Without a version, its codes cannot be read, and are not rated. */
export function aircraftJson(aircraft: Aircraft): AircraftJson | undefined {
  const { version, reports, ratedReports, stuckAdvisoryBits, wildPositions, illegalCallsigns } = aircraft;
  const misses = (Object.entries(aircraft.misses ?? {}) as [QualityName, Runs][])
    .filter(([name, runs]) => runs.reports > 0 && version >= (name === 'SDA' ? 2 : 1))
    .map(([name, runs]) => ({
      name,
      least: LEAST_QUALITY[name],
      reports: runs.reports,
      share: rounded(runs.reports / ratedReports, 4),
      longestRunSeconds: milliseconds(runs.longestSeconds),
    }));
  if (misses.length + stuckAdvisoryBits + wildPositions + illegalCallsigns === 0 && version !== 0) return undefined;
  const mopsVersion = has(version) ? version : undefined;
  return {
    ...namedAircraft(aircraft),
    mopsVersion,
    reports,
    misses,
    stuckAdvisoryBits,
    wildPositions,
    illegalCallsigns,
  };
}
