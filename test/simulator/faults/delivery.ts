/** Reports are lost, late, doubled or too rare on their way to the user. */

import { eachDatagram, inOrderOfTime, isDuring, loseReports, patchReports } from './edits.js';
import { BY_DURATION, type Fault, ofStationOrNetwork } from './fault.js';
import { AT_KNOWN_SITE, EVENLY_SENT, IN_RECORDER_FILE, SERVICE_VOLUME } from './station.js';

const SECONDS_BETWEEN_BURSTS = 25;
const OVERTAKEN_BY_SECONDS = 3;
const SECOND_LAN = {
  src: { address: Uint8Array.of(198, 51, 100, 1), port: 8600 },
  dst: { address: Uint8Array.of(239, 0, 1, 21), port: 8600 },
};

const STALL: Omit<Fault, 'name' | 'words'> = {
  ladder: { unit: 's long', sizes: [2, 5, 10, 20, 60] },
  lasts: 'its size',
  outcome: { check: 'delivery', causes: ['network'] },
  edits: (strike) => eachDatagram(strike, (datagram) => ({ ...datagram, time: strike.to })),
};

export const DELIVERY_FAULTS: Fault[] = [
  { name: 'stall', words: 'Nothing arrives, and then all of it at once', ...STALL },
  { name: 'stall-in-recording', words: "The data stalls, in a recorder's file", ...STALL, scenario: IN_RECORDER_FILE },
  {
    name: 'one-lan-dies',
    words: 'One of two networks stops',
    ...BY_DURATION,
    outcome: { check: 'delivery', causes: ['network'] },
    edits: (strike) => ({
      datagrams: (sound) =>
        [...sound].flatMap((datagram) =>
          isDuring(strike, datagram.time) ? datagram : [datagram, { ...datagram, ...SECOND_LAN }],
        ),
    }),
  },
  {
    name: 'loss-in-bursts',
    words: `All data is lost for a moment, every ${SECONDS_BETWEEN_BURSTS} s`,
    ladder: { unit: 's at a time', sizes: [0.5, 1, 2, 4, 6] },
    scenario: EVENLY_SENT,
    outcome: ofStationOrNetwork('delivery'),
    edits: (strike) =>
      eachDatagram(strike, (datagram) =>
        (datagram.time - strike.from) % SECONDS_BETWEEN_BURSTS < strike.size ? [] : datagram,
      ),
  },
  {
    name: 'period-never-kept',
    words: 'The period is longer than the station declares',
    ladder: { unit: 'times', sizes: [1.14, 1.33, 1.6, 2, 4] },
    lasts: 'throughout',
    outcome: ofStationOrNetwork('delivery'),
    edits: (strike) => patchReports(strike, (_report, { period }) => ({ I016: period / strike.size })),
  },
  {
    name: 'period-slips',
    words: 'The station keeps only every third period',
    ...BY_DURATION,
    scenario: EVENLY_SENT,
    outcome: ofStationOrNetwork('delivery'),
    edits: (strike) => loseReports(strike, ({ sighting }) => (sighting.count + sighting.aircraft.number) % 3 > 0),
  },
  {
    name: 'random-loss',
    words: 'Reports are lost at random',
    ladder: { unit: '% of the reports', sizes: [5, 10, 20, 30, 40] },
    lasts: 'throughout',
    scenario: AT_KNOWN_SITE,
    volume: SERVICE_VOLUME,
    outcome: ofStationOrNetwork('update-probability'),
    edits: (strike) => loseReports(strike, () => strike.random.chance(strike.size / 100)),
  },
  {
    name: 'duplicated',
    words: 'Datagrams arrive twice',
    ladder: { unit: '% of the datagrams', sizes: [1, 10, 100] },
    outcome: 'blameless',
    edits: (strike) =>
      eachDatagram(strike, (datagram) => (strike.random.chance(strike.size / 100) ? [datagram, datagram] : datagram)),
  },
  {
    name: 'reordered',
    words: `A few datagrams arrive ${OVERTAKEN_BY_SECONDS} s late`,
    ladder: { unit: '% of the datagrams', sizes: [0.5, 2] },
    lasts: 'throughout',
    outcome: 'blameless',
    edits: ({ random, size }) => ({
      datagrams: (sound) =>
        inOrderOfTime(
          [...sound].map((datagram) =>
            random.chance(size / 100) ? { ...datagram, time: datagram.time + OVERTAKEN_BY_SECONDS } : datagram,
          ),
        ),
    }),
  },
];
