import { either } from '../../../base/numbers.js';
import { NO_SOURCE } from '../../../codec/structure.js';
import { placeText } from '../../../records/place-text.js';
import { type PeriodJson, periodJson } from '../../time-json.js';
import type { Check, Measured } from '../check.js';
import { longestLines, periodText } from '../details.js';
import type { Silence } from '../life.js';
import type { SourceEvidence } from '../source-evidence.js';

/** A station that has no traffic may be silent for this many periods of its status reports. */
const STATUS_PERIODS = 3;

const EDGES = {
  start: 'from the start of the recording',
  end: 'to the end of the recording',
  files: 'between two files, so one may be missing',
};

interface Failure {
  periods: (PeriodJson & Pick<Silence, 'edge' | 'place'>)[];
  mayBeEmptySky?: true;
}

export const outage: Check<Failure> = {
  name: 'outage',
  title: 'Longest silence',
  unit: 'seconds',
  bound: 'at most',
  limit: 10,
  band: 'outage',
  watch: (source) => ({ measure: () => measure(source) }),
  explain: ({ periods, mayBeEmptySky }) => [
    ...longestLines(
      periods.map(({ edge, place, ...period }) =>
        periodText(period, edge && EDGES[edge], place && `until ${placeText(place)}`),
      ),
    ),
    mayBeEmptySky && 'it sends no status reports, so an empty sky would look the same',
  ],
};

function measure({ id, life, status, isEmpty, options }: SourceEvidence): Measured<Failure> {
  const limit = options.require?.outage ?? Math.max(outage.limit, STATUS_PERIODS * either(status.statusPeriod, 0));
  // Records of no known source may come from any station, so their silences mean nothing.
  if (life.span.isEmpty || isEmpty || id === NO_SOURCE)
    return { value: Number.NaN, limit, unknown: 'no record has a time that can be trusted' };
  const periods = life.silences.longest.filter(({ seconds }) => seconds > limit);
  return {
    value: life.silences.longest[0]?.seconds ?? 0,
    limit,
    unknown: life.span.seconds <= limit && 'the recording is no longer than the limit',
    incidents: periods.map((period) => ({ ...period, cause: 'station', what: 'the source sent nothing' })),
    failure: () => ({
      periods: periods.map((silence) => ({ ...periodJson(silence), edge: silence.edge, place: silence.place })),
      mayBeEmptySky: status.records.size === 0 || undefined,
    }),
  };
}
