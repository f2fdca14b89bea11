import { has } from '../../../base/numbers.js';
import { listed } from '../../../base/wording.js';
import { latencyOf } from '../../../records/time-of-day.js';
import type { Period } from '../../../select/time-window.js';
import { aircraftName, type NamedAircraft, namedAircraft } from '../../../traffic/aircraft-name.js';
import { Histogram } from '../../histogram.js';
import { type PeriodJson, periodJson } from '../../time-json.js';
import type { Aircraft } from '../aircraft.js';
import type { Check, Watcher } from '../check.js';
import { ENTRIES_SHOWN, periodText, type WorstAircraft, worstOf, worstText } from '../details.js';
import { ED_129C } from '../requirements.js';
import type { SourceEvidence } from '../source-evidence.js';

interface Failure {
  /** The one report that was sent longest after it was received. */
  periods?: (PeriodJson & { aircraft: NamedAircraft })[];
  /** Each amount is a count of late reports. */
  worstAircraft: WorstAircraft;
}

export const latency: Check<Failure> = {
  name: 'latency',
  title: 'Latency, 95th percentile',
  unit: 'seconds',
  bound: 'at most',
  limit: 0.6,
  origin: ED_129C,
  watch,
  explain: ({ periods = [], worstAircraft }) => [
    ...periods.map((period) => `slowest: ${periodText(period, aircraftName(period.aircraft))}`),
    worstText(worstAircraft),
  ],
};

function watch({ options, sightings, reportPeriods }: SourceEvidence): Watcher<Failure> {
  const limit = options.require?.latency ?? latency.limit;
  const latencies = new Histogram();
  const lateReports = new Map<Aircraft, number>();
  let slowest: (Period & { aircraft: Aircraft }) | undefined;
  return {
    report(record, seen, sighting) {
      if (seen.isTimeLeftOut || !has(seen.positionTime)) return;
      const seconds = latencyOf(record);
      latencies.add(seconds);
      if (!sighting || !(seconds > limit)) return;
      const { aircraft } = sighting;
      lateReports.set(aircraft, (lateReports.get(aircraft) ?? 0) + 1);
      if (seconds > (slowest?.seconds ?? 0)) slowest = { from: seen.time - seconds, seconds, aircraft };
    },
    measure() {
      const value = latencies.percentiles()?.p95 ?? Number.NaN;
      return {
        value,
        unknown: !has(value) && 'no record has both I021/073 and I021/077',
        exempt: whyExempt(reportPeriods),
        failure: () => ({
          periods: slowest && [{ ...periodJson(slowest), aircraft: namedAircraft(slowest.aircraft) }],
          worstAircraft: worstOf(
            [...sightings.values()].map(({ aircraft }) => [aircraft, lateReports.get(aircraft) ?? 0]),
          ),
        }),
      };
    },
  };
}

function whyExempt(reportPeriods: ReadonlySet<number>): string | false {
  const lead = 'the limit is for a data-driven service, and this one';
  if (reportPeriods.size === 0) return `${lead} does not say whether it is`;
  const periods = [...reportPeriods].filter((period) => period > 0).sort((a, b) => a - b);
  return periods.length > 0 && `${lead} reports every ${listed(periods.slice(0, ENTRIES_SHOWN).map(String), 'or')} s`;
}
