/** The assessment in words. The terminal and the report use the same ones. */

import { rounded } from '../../base/numbers.js';
import { duration, groupDigits, listed, percent, plural } from '../../base/wording.js';
import type { RatingJson } from '../../measure/assess/check.js';
import { CHECKS_BY_NAME } from '../../measure/assess/checks/index.js';
import { ENTRIES_SHOWN, periodText, positionText } from '../../measure/assess/details.js';
import { PROFILES } from '../../measure/assess/requirements.js';
import { aircraftName } from '../../traffic/aircraft-name.js';
import type { AircraftJson } from './aircraft-json.js';
import type { AssessmentJson, InterferenceJson } from './json.js';

const AIRCRAFT_NAMED = 8;

function amountText(name: string, value: number): string {
  const { unit } = CHECKS_BY_NAME[name];
  if (unit === 'count') return groupDigits(value);
  return unit === 'seconds' ? `${rounded(value, Math.abs(value) < 10 ? 3 : 1)} s` : `${rounded(value, 4)}`;
}

export function valueText({ name, value }: RatingJson): string {
  return value === undefined ? '-' : amountText(name, value);
}

export function limitText({ name, limit }: RatingJson): string {
  return `${CHECKS_BY_NAME[name].bound} ${amountText(name, limit)}`;
}

/** Why a check is unrated; or when, where and who for a failure. */
function detailsOf(rating: RatingJson): string[] {
  const { explain } = CHECKS_BY_NAME[rating.name];
  const lines = rating.verdict === 'fail' ? (explain?.(rating) ?? []) : [rating.reason];
  return lines.filter((line) => typeof line === 'string');
}

/** The same, but the two checks of gaps often fail for one cause, which is then told once. */
export function detailsAmong(checks: readonly RatingJson[], index: number): string[] {
  const details = detailsOf(checks[index]);
  const isRepeat = details.length > 1 && index > 0 && details.join() === detailsOf(checks[index - 1]).join();
  return isRepeat ? ['as above'] : details;
}

export function eventText(event: InterferenceJson): string {
  const { radiusNm, aircraft } = event;
  const names = aircraft.slice(0, AIRCRAFT_NAMED).map(aircraftName);
  const more = aircraft.length > names.length ? ` and ${aircraft.length - names.length} more` : '';
  return `${periodText(event)}, within ${radiusNm} NM of ${positionText(event)}: integrity fell in ${aircraft.length} aircraft (${names.join(', ')}${more})`;
}

export function noInterferenceText({ interferenceUnrated }: AssessmentJson): string {
  return interferenceUnrated ? `cannot be seen, as ${interferenceUnrated}` : 'none suspected';
}

/** What is wrong with it. Being of version 0 is not. */
export function aircraftAlerts({ misses, stuckAdvisoryBits, wildPositions, illegalCallsigns }: AircraftJson): string[] {
  return [
    ...misses.map(
      ({ name, least, share, longestRunSeconds }) =>
        `${name} under ${least} in ${percent(share, 1)}${longestRunSeconds > 0 ? `, for up to ${duration(longestRunSeconds)}` : ''}`,
    ),
    stuckAdvisoryBits > 0 && `advisory bit stuck in ${plural(stuckAdvisoryBits, 'report')}`,
    wildPositions > 0 && plural(wildPositions, 'wild position'),
    illegalCallsigns > 0 && `illegal callsign in ${plural(illegalCallsigns, 'report')}`,
  ].filter((alert) => alert !== false);
}

/** The verdict in a sentence, and in more what it leaves open. */
export function verdictText({ verdict, sources, notes }: AssessmentJson): string {
  const namesWith = (wanted: RatingJson['verdict'], checks: readonly RatingJson[]): string[] => [
    ...new Set(checks.flatMap(({ name, verdict: own }) => (own === wanted ? name : []))),
  ];
  const all = sources.flatMap(({ checks }) => checks);
  const failing = sources.filter(({ checks }) => namesWith('fail', checks).length > 0);
  const failures = failing.slice(0, ENTRIES_SHOWN).map(({ source, checks: own }) => {
    const names = namesWith('fail', own);
    if (source === 'unknown')
      return names.includes('present') ? 'no source was heard' : 'data of no known source is malformed';
    return `source ${source} fails ${listed(names)}`;
  });
  if (failing.length > failures.length) failures.push(`${failing.length - failures.length} more fail too`);
  const rated = all.filter((check) => check.verdict !== 'unrated').length;
  const who = sources.length === 1 ? `source ${sources[0].source} passes` : `all ${sources.length} sources pass`;
  const unrated = namesWith('unrated', all);
  if (rated === 0) return 'No verdict: there is nothing that could be rated.';
  return [
    verdict === 'fail'
      ? `Fail: ${failures.join('; ')}.`
      : `Pass: ${who} the ${plural(rated, 'check')} that could be rated.`,
    verdict === 'pass' && unrated.length > 0 && `Not rated: ${listed(unrated)}.`,
    notes.length > 0 && `We ${listed(notes)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** What kind of answer this is, and where each limit comes from. */
export function basisText({ sources, profile }: AssessmentJson): string {
  const byOrigin = new Map<string, Set<string>>();
  for (const { name, origin } of sources.flatMap(({ checks }) => checks))
    byOrigin.set(origin, (byOrigin.get(origin) ?? new Set()).add(name));
  const origins = [...byOrigin].map(([origin, names]) => `${listed([...names])}: ${origin}`);
  return `This is an estimate without a reference: aircraft that were never heard, and the ends of tracks, do not show. An update is due every ${PROFILES[profile]} s (${profile}). The limits of ${origins.join('; of ')}.`;
}

export const QUALITY_BASIS =
  'Quality is held to 14 CFR 91.227, in airborne reports of aircraft that give MOPS version 1 or later.';
