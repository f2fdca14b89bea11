/** The station stops hearing or following aircraft, or says itself that it has failed. */

import { bearingTo, compass, milesBetween } from '../sphere.js';
import {
  eachMessage,
  fixedTarget,
  freeze,
  inOrderOfTime,
  isAmong,
  isDuring,
  loseReports,
  NO_FLAGS,
  NO_POSITION,
  patched,
  patchReports,
} from './edits.js';
import { BY_DURATION, type Fault, type Ladder, ofStation, ofStationOrNetwork, type Strike } from './fault.js';
import { AT_KNOWN_SITE, SERVICE_VOLUME, WITH_STATUS } from './station.js';

const SECTOR: Ladder = { unit: '° wide', sizes: [10, 30, 60, 120, 180] };
const MONITOR = { RAB: 1 };
const AGAINST_REFERENCE = {
  lasts: 'throughout',
  scenario: AT_KNOWN_SITE,
  volume: SERVICE_VOLUME,
  hasReference: true,
  outcome: ofStation('detection'),
} as const;

function loseSector(strike: Strike): object {
  const first = strike.random.between(0, 360);
  return loseReports(
    strike,
    ({ sighting }, { site }) => compass(bearingTo(site, sighting.position) - first) < strike.size,
  );
}

const loseRange = (strike: Strike): object =>
  loseReports(
    strike,
    ({ sighting }, { site, rangeNm }) => milesBetween(site, sighting.position) > rangeNm * (1 - strike.size / 100),
  );

/** Adds a fixed target. While the fault lasts, only the messages that pass `isKept` are sent. */
const withFixedTarget = (strike: Strike, flags: object, isKept: (message) => boolean): object => ({
  messages: (sound, scenario) =>
    inOrderOfTime([...sound, ...fixedTarget(scenario, flags)]).filter(
      (message) => !isDuring(strike, message.time) || isKept(message),
    ),
});

const patchStatus = (strike: Strike, name: string, fields: object): object =>
  eachMessage(strike, (message) =>
    patched(
      message,
      message.category === 23 && message.items[name] && { [name]: { ...message.items[name], ...fields } },
    ),
  );

export const RECEPTION_FAULTS: Fault[] = [
  {
    name: 'stuck-reports',
    words: 'Each position is sent again and again, with its old time',
    ...BY_DURATION,
    outcome: ofStation('tracking'),
    edits: (strike) => freeze(strike, Object.keys(NO_POSITION)),
  },
  {
    name: 'positions-vanish',
    words: 'The reports go on without positions',
    ...BY_DURATION,
    outcome: ofStation('tracking'),
    edits: (strike) => patchReports(strike, () => NO_POSITION),
  },
  {
    name: 'deaf-but-monitor',
    words: 'Only the site monitor is reported',
    ...BY_DURATION,
    outcome: ofStation('tracking'),
    edits: (strike) => withFixedTarget(strike, MONITOR, ({ sighting }) => !sighting),
  },
  {
    name: 'deaf-but-status',
    words: 'Only status reports come, and they say "normal"',
    ...BY_DURATION,
    scenario: WITH_STATUS,
    outcome: ofStation('tracking'),
    edits: (strike) => loseReports(strike, () => true),
  },
  {
    name: 'nearly-deaf',
    words: 'The receiver loses its far aircraft',
    ladder: { unit: '% of the range', sizes: [20, 40, 60, 80, 96] },
    outcome: ofStation('tracking'),
    edits: loseRange,
  },
  {
    name: 'monitor-lost',
    words: 'The site monitor is no longer reported',
    ...BY_DURATION,
    outcome: ofStation('tracking'),
    edits: (strike) => withFixedTarget(strike, MONITOR, ({ sighting }) => Boolean(sighting)),
  },
  {
    name: 'sector-dies',
    words: 'A sector of the antenna goes dead',
    ladder: SECTOR,
    scenario: AT_KNOWN_SITE,
    volume: SERVICE_VOLUME,
    outcome: ofStationOrNetwork('update-probability'),
    edits: loseSector,
  },
  {
    name: 'sector-dead-by-reference',
    words: 'A sector is dead from the start, and a reference covers it',
    ladder: SECTOR,
    ...AGAINST_REFERENCE,
    edits: loseSector,
  },
  {
    name: 'range-short-by-reference',
    words: 'The range is short from the start, and a reference reaches further',
    ladder: { unit: '% of the range', sizes: [40, 50, 60, 70, 85] },
    ...AGAINST_REFERENCE,
    edits: loseRange,
  },
  {
    name: 'restart',
    words: 'The station sends nothing',
    ladder: { unit: 's long', sizes: [4, 8, 15, 30, 45] },
    lasts: 'its size',
    scenario: WITH_STATUS,
    outcome: ofStationOrNetwork('outage'),
    edits: (strike) => eachMessage(strike, () => []),
  },
  {
    name: 'status-nogo',
    words: 'CAT023 says that the data must not be used',
    ...BY_DURATION,
    scenario: WITH_STATUS,
    outcome: ofStation('station-status'),
    edits: (strike) => patchStatus(strike, 'I100', { NOGO: 1 }),
  },
  {
    name: 'service-failed',
    words: 'CAT023 says that the service has failed',
    ...BY_DURATION,
    scenario: WITH_STATUS,
    outcome: ofStation('station-status'),
    edits: (strike) => patchStatus(strike, 'I110', { STAT: 1 }),
  },
  {
    name: 'only-test-target',
    words: 'The feed holds a test target and no aircraft',
    ladder: { unit: 'test target', sizes: [1] },
    lasts: 'throughout',
    outcome: 'blameless',
    edits: (strike) => withFixedTarget(strike, { TST: 1 }, ({ sighting }) => !sighting),
  },
  {
    name: 'all-simulated',
    words: 'Every target is marked as simulated',
    ladder: { unit: '% of the aircraft', sizes: [100] },
    lasts: 'throughout',
    outcome: 'blameless',
    edits: (strike) => patchReports(strike, ({ items }) => ({ I040: { ...NO_FLAGS, ...items.I040, SIM: 1 } })),
  },
  {
    name: 'sector-always-dead',
    words: 'A sector of the antenna is dead from the start',
    ladder: { ...SECTOR, sizes: [10, 30, 60, 120] },
    lasts: 'throughout',
    outcome: 'unseen',
    edits: loseSector,
  },
  {
    name: 'range-always-short',
    words: 'The range is short from the start',
    ladder: { unit: '% of the range', sizes: [10, 25, 50] },
    lasts: 'throughout',
    outcome: 'unseen',
    edits: loseRange,
  },
  {
    name: 'aircraft-never-heard',
    words: 'Some aircraft are never reported',
    ladder: { unit: '% of the aircraft', sizes: [5, 15, 30] },
    lasts: 'throughout',
    outcome: 'unseen',
    edits: (strike) => loseReports(strike, (report) => isAmong(strike.size, report)),
  },
];
