/** All that a seed chooses. Times in the simulator are seconds since `midnight`, and run on across days. */

import { EDITIONS } from '../../src/codec/editions.js';
import { CONTAINERS } from './containers.js';
import { chooseItems, DAY } from './items.js';
import { OTHER_CATEGORIES } from './messages.js';
import { randomFor } from './seeds.js';
import { REPORT_ORDERS } from './station.js';

/** The least and the most targets at a time, and the longest pause before one that has gone is replaced. */
const DENSITIES = {
  terminal: { targets: [60, 150], pauseSeconds: 0 },
  enRoute: { targets: [15, 50], pauseSeconds: 60 },
  quiet: { targets: [3, 10], pauseSeconds: 300 },
  night: { targets: [1, 2], pauseSeconds: 1800 },
};

/** From then until 03:07:44, the first byte of a time of day is 0x15, as that of a block is. */
const TIME_LIKE_A_HEADER = (0x15 << 16) / 128;

const byte = (random) => random.pick([0x15, 0, random.integer(0, 255), random.integer(0, 255)]);

/** A choice may depend on those above it. Spots where faults hide come more often than they do on Earth. */
const CHOICES = {
  /** The feed ends after this many seconds or target reports, whichever comes first. */
  seconds: () => Infinity,
  reports: (_random, { seconds }) => (seconds === Infinity ? 300 : Infinity),
  /** In seconds since 1970. */
  midnight: (random) => Date.UTC(2026, 0, random.integer(1, 365)) / 1000,
  start: (random) =>
    random.pick([
      random.between(0, DAY),
      random.between(0, DAY),
      DAY - 60 * random.next() ** 3,
      TIME_LIKE_A_HEADER + random.between(-5, 500),
    ]),

  /** The station stands at an airport. */
  site: (random) => ({
    lat: random.pick([
      random.between(-70, 70),
      random.between(-0.2, 0.2),
      random.pick([-1, 1]) * random.between(70, 88),
    ]),
    lon: random.pick([random.between(-180, 180), random.between(-0.2, 0.2), random.pick([-179.9, 179.9])]),
  }),
  runway: (random) => random.between(0, 360),
  /** The airport's pressure altitude, as a flight level. */
  fieldLevel: (random) => random.pick([random.between(-3, 3), random.between(0, 60)]),
  /** The feet by which geometric height gains on barometric height with each flight level, as the air is warm. */
  geometricExcess: (random) => random.between(-1.5, 4),
  /** Magnetic variation, in degrees east. */
  variation: (random) => random.between(-15, 15),
  rangeNm: (random) => random.integer(80, 250),
  density: (random) => random.pick(Object.keys(DENSITIES)),
  targets: (random, { density }) => random.integer(...DENSITIES[density].targets),
  pauseSeconds: (_random, { density }) => DENSITIES[density].pauseSeconds,

  edition: (random) => random.pick(EDITIONS),
  source: (random) => ({ SAC: byte(random), SIC: byte(random) }),
  receiver: byte,
  items: (random, { edition }) => chooseItems(edition, random),
  roundsTimes: (random) => random.chance(0.5),
  /** Seconds between the reports of a target; 0 for a data-driven service. */
  period: (random) => random.pick([0, 0, 0, 0.5, 1, 2, 4, 5, 8]),
  order: (random) => random.pick(Object.keys(REPORT_ORDERS)),
  /** Whether a data-driven service also sends a report, with no position, for each velocity that it hears. */
  reportsVelocityAlone: (random) => random.chance(0.3),
  latency: (random) => random.between(0.01, 0.25),
  otherCategories: (random) =>
    random.chance(0.3) ? [] : Object.keys(OTHER_CATEGORIES).flatMap((name) => (random.chance(0.5) ? Number(name) : [])),
  statusPeriod: (random) => random.pick([1, 4, 10, 60]),

  container: (random) => random.pick(random.chance(0.4) ? ['raw', 'pcap'] : Object.keys(CONTAINERS)),
  maxBytes: (random, { container }) => (random.chance(0.2) ? 1472 : CONTAINERS[container].maxBytes),
  recordsPerBlock: (random) => random.pick([1, 1, random.integer(2, 16), random.integer(17, 100), Infinity]),
  /** A healthy station does not wait long for a block to fill. Where no clock would show the wait, blocks are full. */
  holdSeconds: (random, { container }) => (CONTAINERS[container].clock ? random.between(0.02, 0.25) : Infinity),
  blocksPerDatagram: (random) => random.pick([1, 1, 3, 20]),
  networkDelay: (random) => random.between(0.0002, 0.03),
};

/** Any choice can be given as an option. */
export function scenarioOf(seed, options = {}) {
  const unknown = Object.keys(options).find((name) => !(name in CHOICES));
  if (unknown) throw new Error(`the simulator has no option "${unknown}"`);
  const scenario = { seed };
  for (const [name, choose] of Object.entries(CHOICES))
    scenario[name] = options[name] ?? choose(randomFor(scenario, name), scenario);
  return scenario;
}
