/** All that is sent, as items: the target reports, the station's reports on itself, and a radar's on the same line. */

import { CATEGORY } from '../../src/codec/editions.js';
import { join, uint } from '../support/bytes.js';
import { itemsOfSighting, timeOfDay } from './items.js';
import { randomFor } from './seeds.js';

const ticksOf = (time, scenario) => uint(128 * timeOfDay(time, scenario), 3);

/** The records of each other category at one moment: items if we have their layout, else bytes. */
export const OTHER_CATEGORIES = {
  23(time, scenario) {
    const { source, period, statusPeriod, rangeNm } = scenario;
    const head = { I010: source, I015: { SID: 1, STYP: 2 }, I070: timeOfDay(time, scenario) };
    const I100 = { NOGO: 0, ODP: 0, OXT: 0, MSC: 1, TSV: 0, SPO: 0, RN: 0, GSSP: statusPeriod };
    return [
      { items: { ...head, I000: 1, I100, I200: rangeNm } },
      { items: { ...head, I000: 2, I101: { RP: period, SC: 0, SSRP: statusPeriod }, I110: { STAT: 4 } } },
    ];
  },
  25(time, scenario) {
    const { source, site, fieldLevel } = scenario;
    const head = { I010: source, I000: { RTYP: 1, RG: 0 }, I015: 1, I070: timeOfDay(time, scenario) };
    const place = { I600: { LAT: site.lat, LON: site.lon }, I610: 30.48 * fieldLevel };
    return [{ items: { ...head, I100: { NOGO: 0, OPS: 0, SSTAT: 0 }, ...place } }];
  },
  247(time, scenario) {
    const [MAIN, SUB] = scenario.edition.split('.').map(Number);
    const I550 = [{ CAT: CATEGORY, MAIN, SUB }];
    return [{ items: { I010: scenario.source, I015: 1, I140: timeOfDay(time, scenario), I550 } }];
  },
  /** A north marker. */
  34: (time, scenario) => [{ bytes: join('e0 1507 01', ticksOf(time, scenario)) }],
  /** Plots with a range and an azimuth. */
  48: (time, scenario, random) =>
    Array.from({ length: random.integer(1, 8) }, () => ({
      bytes: join('f0 1507', ticksOf(time, scenario), 'a0', random.bytes(4)),
    })),
};

/** Gives `{ time, category, items }` in the order of sending. A target report has its `sighting` too. */
export function* messages(seconds, scenario) {
  const { start, latency, statusPeriod, otherCategories } = scenario;
  const random = randomFor(scenario, 'messages');
  let reports = 0;
  for (const { time: second, sightings } of seconds) {
    const time = second + latency;
    for (const category of Math.round(second - start) % statusPeriod === 0 ? otherCategories : [])
      for (const record of OTHER_CATEGORIES[category](time, scenario, random)) yield { time, category, ...record };
    for (const sighting of sightings) {
      yield { time: sighting.time, category: CATEGORY, items: itemsOfSighting(sighting, scenario), sighting };
      if (++reports >= scenario.reports) return;
    }
  }
}
