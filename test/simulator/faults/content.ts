/** The station spoils the other items: heights, flags, quality and identities. */

import { eachReport, freeze, isAmong, NO_FLAGS, patched, patchReports, withoutQuality } from './edits.js';
import { BY_DURATION, BY_FLEET, type Fault, ofStation, type Strike } from './fault.js';

const outcome = ofStation('content');
const METRES_PER_FOOT = 0.3048;

const scaleRates = (strike: Strike, factor: number): object =>
  patchReports(
    strike,
    ({ items: { I155, I157 } }) =>
      I155 && { I155: { ...I155, BVR: factor * I155.BVR }, I157: { ...I157, GVR: factor * I157.GVR } },
  );

export const CONTENT_FAULTS: Fault[] = [
  {
    name: 'items-vanish',
    words: 'Callsign, squawk and flight level vanish',
    ...BY_DURATION,
    outcome,
    edits: (strike) => patchReports(strike, () => ({ I170: undefined, I070: undefined, I145: undefined })),
  },
  {
    name: 'velocity-vanishes',
    words: 'The velocity vanishes',
    ...BY_DURATION,
    outcome,
    edits: (strike) => patchReports(strike, () => ({ I160: undefined })),
  },
  {
    name: 'level-in-metres',
    words: 'The flight level is sent in metres',
    ...BY_FLEET,
    outcome,
    edits: (strike) =>
      patchReports(strike, (report) => {
        const { I145 } = report.items;
        return I145 && isAmong(strike.size, report) && { I145: METRES_PER_FOOT * I145 };
      }),
  },
  {
    name: 'level-frozen',
    words: 'The flight level stands still',
    ...BY_DURATION,
    outcome,
    edits: (strike) => freeze(strike, ['I145']),
  },
  {
    name: 'height-frozen',
    words: 'The geometric height stands still',
    ...BY_DURATION,
    outcome,
    edits: (strike) => freeze(strike, ['I140']),
  },
  {
    name: 'height-offset',
    words: 'The geometric height is too high',
    ladder: { unit: 'ft', sizes: [200, 500, 1500, 4000, 10000] },
    outcome,
    edits: (strike) => patchReports(strike, ({ items: { I140 } }) => I140 && { I140: I140 + strike.size }),
  },
  {
    name: 'vertical-rate-sign',
    words: 'The vertical rate has the wrong sign',
    ...BY_DURATION,
    outcome,
    edits: (strike) => scaleRates(strike, -1),
  },
  {
    name: 'vertical-rate-scaled',
    words: 'The vertical rate is too high',
    ladder: { unit: 'times', sizes: [1.2, 1.5, 2, 3, 4] },
    outcome,
    edits: (strike) => scaleRates(strike, strike.size),
  },
  {
    name: 'ground-bit-set',
    words: 'The ground bit is set in the air',
    ...BY_DURATION,
    outcome,
    edits: (strike) => patchReports(strike, ({ items }) => ({ I040: { ...NO_FLAGS, ...items.I040, GBS: 1 } })),
  },
  {
    name: 'ground-bit-clear',
    words: 'Targets on the ground are reported as airborne',
    ...BY_DURATION,
    // So many, that several are on the ground at any time.
    scenario: { targets: 80 },
    outcome,
    edits: (strike) =>
      patchReports(
        strike,
        ({ items, sighting: { position } }) =>
          position.isOnGround && {
            I040: { ...items.I040, GBS: 0 },
            I145: position.level,
            I160: { RE: 0, GS: position.speedKt / 3600, TA: Math.floor(position.track) },
            I075: items.I073,
          },
      ),
  },
  {
    name: 'ident-sticks',
    words: 'Every aircraft shows the ident flag (SPI)',
    ...BY_DURATION,
    outcome,
    edits: (strike) => patchReports(strike, ({ items }) => ({ I200: { ...items.I200, SS: 3 } })),
  },
  {
    name: 'emergency-sticks',
    words: 'Every aircraft shows an emergency',
    ...BY_DURATION,
    outcome,
    edits: (strike) => patchReports(strike, ({ items }) => ({ I200: { ...items.I200, PS: 1 } })),
  },
  {
    name: 'quality-falls',
    words: 'NIC and NACp fall to 0 everywhere',
    ...BY_DURATION,
    outcome,
    edits: (strike) => patchReports(strike, withoutQuality),
  },
  {
    name: 'quality-always-zero',
    words: 'NIC and NACp are 0 from the start',
    ...BY_FLEET,
    outcome,
    edits: (strike) => patchReports(strike, (report) => isAmong(strike.size, report) && withoutQuality(report)),
  },
  {
    name: 'ghosts',
    words: 'Some reports come again with one bit of the address flipped',
    ladder: { unit: '% of the reports', sizes: [0.1, 0.3, 1, 2, 5] },
    outcome,
    edits: (strike) =>
      eachReport(strike, (report) => {
        if (!strike.random.chance(strike.size / 100)) return report;
        const address = Number.parseInt(report.items.I080, 16) ^ (2 ** strike.random.integer(0, 23));
        return [report, patched(report, { I080: address.toString(16).toUpperCase() })];
      }),
  },
  {
    name: 'heights-always-offset',
    words: 'Flight level and geometric height have the same offset from the start',
    ladder: { unit: 'ft', sizes: [100, 300, 1000] },
    lasts: 'throughout',
    outcome: 'unseen',
    edits: (strike) =>
      patchReports(
        strike,
        ({ items: { I140, I145 } }) => I140 && { I140: I140 + strike.size, I145: I145 + strike.size / 100 },
      ),
  },
];
