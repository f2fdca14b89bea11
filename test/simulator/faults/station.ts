/** The station that the faults are put into, and the ways in which some faults need it to differ. */

import type { Criteria } from '../../../src/select/filters.js';

const ITEMS = `010 015 016 020 040 070 071 072 073 074 075 076 077 080 090 130 131 132 140 145 155 157 160 161 170 200 210`;
export const USUAL_ITEMS = Object.fromEntries(ITEMS.split(' ').map((number) => [`I${number}`, 1]));

/** The seed chooses the rest, such as the site, the time of day, the order of the reports and their packing. */
export const USUAL_STATION = {
  seconds: 420,
  targets: 36,
  pauseSeconds: 0,
  rangeNm: 200,
  period: 4,
  items: USUAL_ITEMS,
  otherCategories: [],
  container: 'pcap',
};
export const USUAL_EDITIONS = ['2.1', '2.4', '2.6'];

export const WITH_STATUS = { otherCategories: [23], statusPeriod: 4 };
export const IN_RAW_FILE = { container: 'raw' };
export const IN_RECORDER_FILE = { container: 'final' };
/** No silence lies between the periods. */
export const EVENLY_SENT = { order: 'spread' };
export const AT_KNOWN_SITE = { site: { lat: 47, lon: 8 } };
/** A box round the known site, in which the sound station hears every aircraft. */
export const SERVICE_VOLUME: Criteria = { bbox: [6, 45.5, 10, 48.5] };
