/** The assessment in words. The terminal and the report use the same ones. */

import { duration, groupDigits, listed, percent, plural } from '../../base/wording.js';
import { CHECKS, type CheckName, PROFILES, type Requirements } from '../../measure/assess/requirements.js';
import type { PeriodJson } from '../../measure/time-json.js';
import { placeText } from '../../records/place-text.js';
import { aircraftName } from '../../traffic/aircraft-name.js';
import type { AircraftJson } from './aircraft-json.js';
import type { AssessmentJson, InterferenceJson } from './json.js';
import type { RatingJson } from './rating-json.js';

const ENTRIES_SHOWN = 3;
const AIRCRAFT_NAMED = 8;

const EDGES = {
  start: 'from the start of the recording',
  end: 'to the end of the recording',
  files: 'between two files, so one may be missing',
};

export const CHECK_TITLES: Readonly<Record<CheckName, string>> = {
  present: 'Target reports received',
  malformed: 'Malformed data',
  outage: 'Longest silence',
  'station-status': 'Time in a fault state',
  'update-probability': 'Probability of an update',
  'long-gaps': 'Share of time in long gaps',
  latency: 'Latency, 95th percentile',
  clock: 'Capture time less report time',
};

function amountText(name: CheckName, value: number): string {
  const { unit } = CHECKS[name];
  return unit === 'count'
    ? groupDigits(value)
    : unit === 'seconds'
      ? `${Number(value.toFixed(Math.abs(value) < 10 ? 3 : 1))} s`
      : `${Number(value.toFixed(4))}`;
}

export function valueText({ name, value }: RatingJson): string {
  return value === undefined ? '-' : amountText(name, value);
}

export function limitText({ name, limit }: RatingJson): string {
  return `${{ least: 'at least', most: 'at most', within: 'within' }[CHECKS[name].bound]} ${amountText(name, limit)}`;
}

function positionText(lat: number, lon: number): string {
  return `${Math.abs(lat).toFixed(2)}°${lat < 0 ? 'S' : 'N'} ${Math.abs(lon).toFixed(2)}°${lon < 0 ? 'W' : 'E'}`;
}

function periodText({ from, to, seconds }: PeriodJson): string {
  return from && to ? `${from.slice(0, 8)} to ${to.slice(0, 8)} (${duration(seconds)})` : 'at an unknown time';
}

/** Why a check is unrated; or when, where and who for a failure. */
function detailsOf(check: RatingJson): string[] {
  const {
    name,
    verdict,
    value,
    reason,
    periods = [],
    errors = [],
    worstPlace,
    shareInOutages,
    worstAircraft = [],
  } = check;
  if (verdict !== 'fail') return reason ? [reason] : [];
  const isOfGaps = CHECKS[name].unit === 'share';
  const lead = isOfGaps ? 'longest gap: ' : name === 'latency' ? 'slowest: ' : '';
  const times = periods
    .slice(0, lead ? 1 : ENTRIES_SHOWN)
    .map(({ states, edge, place, aircraft, lat, lon, ...period }) =>
      [
        `${lead}${periodText(period)}`,
        states?.join('; '),
        edge && EDGES[edge],
        place && `until ${placeText(place)}`,
        aircraft && aircraftName(aircraft),
        lat !== undefined && lon !== undefined && `near ${positionText(lat, lon)}`,
      ]
        .filter(Boolean)
        .join(', '),
    );
  const amount = (count: number): string => (isOfGaps ? duration(count) : `×${groupDigits(count)}`);
  return [
    name === 'present' && value === 0 && 'no target report came',
    name === 'clock' && "the station's clock or this one is wrong, or the reports are delayed or replayed",
    shareInOutages !== undefined && `${percent(shareInOutages, 1)} of the missed time is in outages`,
    worstPlace &&
      `${percent(worstPlace.share, 1)} of the ${shareInOutages === undefined ? 'missed time' : 'rest'} is near ${positionText(worstPlace.lat, worstPlace.lon)}, where the probability is ${worstPlace.updateProbability.toFixed(2)}`,
    ...times,
    !lead && periods.length > ENTRIES_SHOWN && 'and shorter ones',
    check.mayBeEmptySky && 'it sends no status reports, so an empty sky would look the same',
    ...errors
      .slice(0, ENTRIES_SHOWN)
      .map(({ code, count, first }) => `${code} ×${groupDigits(count)}, first at ${first}`),
    errors.length > ENTRIES_SHOWN && `and ${plural(errors.length - ENTRIES_SHOWN, 'other kind')}`,
    worstAircraft.length > 0 &&
      `worst aircraft: ${worstAircraft.map((aircraft) => `${aircraftName(aircraft)} ${amount(aircraft.amount)}`).join(', ')}`,
  ].filter((detail) => typeof detail === 'string');
}

/** The same, but the two checks of gaps often fail for one cause, which is then told once. */
export function detailsAmong(checks: readonly RatingJson[], index: number): string[] {
  const details = detailsOf(checks[index]);
  const isRepeat = details.length > 1 && index > 0 && details.join() === detailsOf(checks[index - 1]).join();
  return isRepeat ? ['as above'] : details;
}

export function eventText(event: InterferenceJson): string {
  const { lat, lon, radiusNm, aircraft } = event;
  const names = aircraft.slice(0, AIRCRAFT_NAMED).map(aircraftName);
  const more = aircraft.length > names.length ? ` and ${aircraft.length - names.length} more` : '';
  return `${periodText(event)}, within ${radiusNm} NM of ${positionText(lat, lon)}: integrity fell in ${aircraft.length} aircraft (${names.join(', ')}${more})`;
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
  const interval = PROFILES[profile as Requirements['profile']];
  return `This is an estimate without a reference: aircraft that were never heard, and the ends of tracks, do not show. An update is due every ${interval} s (${profile}). The limits of ${origins.join('; of ')}.`;
}

export const QUALITY_BASIS =
  'Quality is held to 14 CFR 91.227, in airborne reports of aircraft that give MOPS version 1 or later.';
