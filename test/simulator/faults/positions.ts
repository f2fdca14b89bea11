/** The station's positions are wrong, or at odds with its velocities. */

import { compass } from '../sphere.js';
import { freeze, isAmong, METRES_PER_NM, movedBy, patchReports, placedAt } from './edits.js';
import { BY_DURATION, BY_FLEET, type Fault, type Ladder, ofStation, type Strike } from './fault.js';
import { AT_KNOWN_SITE } from './station.js';

const outcome = ofStation('positions');
const METRES: Ladder = { unit: 'm', sizes: [50, 200, 500, 1000, 2000] };

function offset(strike: Strike): object {
  const bearing = strike.random.between(0, 360);
  return patchReports(strike, (report) => movedBy(report, bearing, strike.size));
}

const patchVelocity = (strike: Strike, fieldsOf: (velocity) => object): object =>
  patchReports(strike, ({ items: { I160 } }) => I160 && { I160: { ...I160, ...fieldsOf(I160) } });

export const POSITION_FAULTS: Fault[] = [
  {
    name: 'frozen-positions',
    words: 'Positions stand still under new times',
    ...BY_DURATION,
    outcome,
    edits: (strike) => freeze(strike, ['I130', 'I131']),
  },
  {
    name: 'stale-positions',
    words: 'Some reports repeat the last position under a new time',
    ladder: { unit: '% of the reports', sizes: [1, 3, 10, 30, 67] },
    outcome,
    edits(strike) {
      const lastFresh = new Map();
      return patchReports(strike, ({ sighting: { aircraft, position } }) => {
        if (lastFresh.has(aircraft) && strike.random.chance(strike.size / 100))
          return { ...placedAt(lastFresh.get(aircraft)), I071: undefined };
        lastFresh.set(aircraft, position);
        return undefined;
      });
    },
  },
  {
    name: 'wild-positions',
    words: 'Some positions are 50 to 400 NM off',
    ladder: { unit: '% of the reports', sizes: [0.3, 1, 2, 5, 15] },
    outcome,
    edits(strike) {
      const { random, size } = strike;
      return patchReports(
        strike,
        (report) =>
          random.chance(size / 100) && movedBy(report, random.between(0, 360), METRES_PER_NM * random.between(50, 400)),
      );
    },
  },
  {
    name: 'scattered-positions',
    words: 'Each position is off in a direction of its own',
    ladder: METRES,
    outcome,
    edits: (strike) => patchReports(strike, (report) => movedBy(report, strike.random.between(0, 360), strike.size)),
  },
  {
    name: 'positions-shift',
    words: 'All positions move by one offset, and stay so',
    ladder: METRES,
    lasts: 'onward',
    outcome,
    edits: offset,
  },
  {
    name: 'twin-positions-differ',
    words: 'I021/130 differs from I021/131',
    ladder: { unit: 'm', sizes: [5, 20, 100, 500, 2000] },
    outcome,
    edits(strike) {
      const bearing = strike.random.between(0, 360);
      return patchReports(strike, (report) => ({ I130: movedBy(report, bearing, strike.size).I130 }));
    },
  },
  {
    name: 'latitude-longitude-swapped',
    words: 'Latitude and longitude are swapped',
    ...BY_FLEET,
    scenario: AT_KNOWN_SITE,
    outcome,
    edits: (strike) =>
      patchReports(strike, (report) => {
        const { lat, lon } = report.sighting.position;
        return isAmong(strike.size, report) && placedAt({ lat: lon, lon: lat });
      }),
  },
  {
    name: 'speed-scaled',
    words: 'The ground speed is too high',
    ladder: { unit: '%', sizes: [5, 15, 30, 50, 100] },
    lasts: 'throughout',
    outcome,
    edits: (strike) => patchVelocity(strike, ({ GS }) => ({ GS: GS * (1 + strike.size / 100) })),
  },
  {
    name: 'track-turned',
    words: 'The track angle is turned',
    ladder: { unit: '°', sizes: [3, 10, 20, 45, 90] },
    outcome,
    edits: (strike) => patchVelocity(strike, ({ TA }) => ({ TA: compass(Math.round(TA + strike.size)) })),
  },
  {
    name: 'positions-always-offset',
    words: 'All positions have one offset from the start',
    ladder: METRES,
    lasts: 'throughout',
    outcome: 'unseen',
    edits: offset,
  },
];
