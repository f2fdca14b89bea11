/** From the evidence to a verdict for each check of each source. */

import { either, has } from '../../base/numbers.js';
import { listed, plural } from '../../base/wording.js';
import { NO_SOURCE } from '../../codec/structure.js';
import { isOfCapture } from '../blame.js';
import type { ProblemGroup } from '../problem-log.js';
import type { Assessment } from './assessment.js';
import { CHECKS, type CheckName, type Requirements } from './requirements.js';
import { SourceEvidence } from './source-evidence.js';

export interface Rating {
  name: CheckName;
  verdict: 'pass' | 'fail' | 'unrated';
  /** NaN if it could not be measured. */
  value: number;
  limit: number;
  origin: string;
  /** Why it is unrated. */
  reason?: string;
}

export interface RatedSource {
  evidence: SourceEvidence;
  errors: ProblemGroup[];
  ratings: Rating[];
}

interface Measured {
  value: number;
  /** In place of the usual one. */
  limit?: number;
  /** Why there is no value, or why a value within the limit proves nothing. */
  unknown?: string | false;
  /** Why the usual limit does not apply. One that the user requires does. */
  exempt?: string | false;
}

const STATUS_PERIODS = 3;

export function rateSources(assessment: Assessment): RatedSource[] {
  const { options, sources, recording } = assessment;
  const { source: wanted, expect = [], isLive } = options;
  const evidenceOf = (id: number): SourceEvidence => sources.get(id) ?? new SourceEvidence(id, recording, options);
  const real = [...sources.values()].flatMap(({ id, isReal }) =>
    isReal && id !== NO_SOURCE && (wanted?.includes(id) ?? true) ? id : [],
  );
  const ids = [...new Set([...real, ...expect, ...(wanted ?? [])])].sort((a, b) => a - b);
  const errors = assessment.errors.groups().filter(({ severity }) => severity === 'error');
  // Damage may name no source, or a garbled one. If there is but one, it is that one's.
  const ownerOf = ({ source }: ProblemGroup): number =>
    ids.includes(source) ? source : real.length === 1 ? real[0] : NO_SOURCE;
  const hasUnknown = errors.some((group) => ownerOf(group) === NO_SOURCE) || (isLive && ids.length === 0);
  return [...ids, ...(hasUnknown ? [NO_SOURCE] : [])].map((id) => {
    const evidence = evidenceOf(id);
    const own = errors.filter((group) => ownerOf(group) === id);
    const ratings = Object.entries(measure(evidence, own, assessment)).map(([name, measured]) =>
      rate(name as CheckName, measured, options),
    );
    const isShown = ({ name }: Rating): boolean =>
      id !== NO_SOURCE || name === (own.length > 0 ? 'malformed' : 'present');
    return { evidence, errors: own, ratings: ratings.filter(isShown) };
  });
}

function rate(name: CheckName, { value, unknown, exempt, ...measured }: Measured, { require }: Requirements): Rating {
  const required = require?.[name];
  const { bound, origin } = CHECKS[name];
  const limit = required ?? measured.limit ?? CHECKS[name].limit;
  const isBeyond = bound === 'least' ? value < limit : (bound === 'within' ? Math.abs(value) : value) > limit;
  const reason = (required === undefined && has(value) && exempt) || (!isBeyond && unknown) || undefined;
  const verdict = reason ? 'unrated' : isBeyond ? 'fail' : 'pass';
  return { name, verdict, value, limit, origin: required === undefined ? origin : '--require', reason };
}

function measure(
  source: SourceEvidence,
  errors: readonly ProblemGroup[],
  assessment: Assessment,
): Record<CheckName, Measured> {
  const { options } = assessment;
  const { records, statusReports, faults, gaps, reportPeriods } = source;
  const count = (isCapture: boolean): number =>
    errors.reduce((sum, group) => sum + (isOfCapture(group.code) === isCapture ? group.count : 0), 0);
  const ofGaps = {
    unknown:
      gaps.seconds === 0 &&
      (gaps.lacksTimes
        ? 'no position has a time that can be trusted'
        : 'no airborne aircraft has two positions in the service volume'),
    exempt:
      !(options.area ?? options.bbox ?? options.fl) &&
      'every feed fades at its edge; name the service volume with --area, --bbox or --fl',
  };
  const [latency, delay] = [source.latency.percentiles(), source.captureDelay.percentiles()];
  const periods = [...reportPeriods].filter((period) => period > 0).sort((a, b) => a - b);
  return {
    present: {
      value: records,
      exempt: records === 0 && statusReports > 0 && 'it sends status reports, but no target; the sky may be empty',
    },
    malformed: {
      value: count(false),
      unknown:
        count(true) > 0
          ? `the capture itself has ${plural(count(true), 'error')}, which may hide others`
          : records === 0 && 'there is no record',
    },
    outage: measureOutage(source, assessment),
    'station-status': {
      value: faults.count > 0 || knowsStatus(source) ? faults.seconds : Number.NaN,
      unknown: whyStatusUnknown(source),
    },
    'update-probability': { value: 1 - gaps.missed / gaps.seconds, ...ofGaps },
    'long-gaps': { value: gaps.missedInLongGaps / gaps.seconds, ...ofGaps },
    latency: {
      value: latency?.p95 ?? Number.NaN,
      unknown: !latency && 'no record has both I021/073 and I021/077',
      exempt:
        periods.length > 0
          ? `the limit is for a data-driven service, and this one reports every ${listed(periods.slice(0, 3).map(String), 'or')} s`
          : reportPeriods.size === 0 &&
            'the limit is for a data-driven service, and this one does not say whether it is',
    },
    clock: {
      value: delay?.median ?? Number.NaN,
      unknown: !delay && 'no record has both a time and a capture time',
      exempt: !options.isLive && "a recording's own clock may be wrong; --require clock=2 rates it",
    },
  };
}

function measureOutage({ life, status, records, statusReports }: SourceEvidence, { options }: Assessment): Measured {
  const limit = Math.max(CHECKS.outage.limit, STATUS_PERIODS * either(status.statusPeriod, 0));
  if (life.span.isEmpty || records + statusReports + life.silences.count === 0)
    return { value: Number.NaN, limit, unknown: 'no record has a time that can be trusted' };
  const isShort = life.span.seconds <= (options.require?.outage ?? limit);
  return {
    value: life.silences.longest[0]?.seconds ?? 0,
    limit,
    unknown: isShort && 'the recording is no longer than the limit',
  };
}

function knowsStatus({ status, statusReports }: SourceEvidence): boolean {
  return (
    statusReports > 0 &&
    status.periods.some(({ subject, state }) => !subject.startsWith('component') && state !== 'unknown')
  );
}

function whyStatusUnknown(source: SourceEvidence): string | false {
  const { unreadable } = source.status;
  if (unreadable > 0) return `${plural(unreadable, 'status report')} did not parse`;
  return !knowsStatus(source) && 'it reports no state in CAT023 or CAT025';
}

/** Whether the filters, or the input itself, left nothing that a verdict could rest on. */
export function isNothingToRate(rated: readonly RatedSource[], { options, sources }: Assessment): boolean {
  const hasSources = sources.size > 0;
  const hasEvidence = ({ evidence, errors }: RatedSource): boolean =>
    evidence.records + evidence.statusReports + evidence.life.silences.count > 0 || (errors.length > 0 && hasSources);
  const isUnrated = rated.every(({ ratings }) => ratings.every(({ verdict }) => verdict === 'unrated'));
  return isUnrated || (!options.isLive && !options.expect && !rated.some(hasEvidence) && !options.source);
}
