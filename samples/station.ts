/** A synthetic en-route station over a quarter of an hour: healthy, or with four faults whose times and itemStarts are known. */

import { type Encodable, encode } from '../src/index.js';
import type { Report } from './traffic.js';

const START = Date.UTC(2026, 2, 14, 10) / 1000;
const SECONDS = 900;
const PERIOD = 4;
const CENTRE = { lat: 56, lon: 11 };
const RANGE_NM = 90;
const NM_PER_SECOND = 450 / 3600;

/** Times are seconds from the start, and itemStarts nautical miles east and north of the station. */
export const FAULTS = {
  outage: { from: 180, to: 240 },
  noGo: { from: 720, to: 800 },
  hole: { east: -45, north: 0, radius: 7 },
  jamming: { east: 30, north: 25, radius: 22, from: 400, to: 640 },
};

/** Each airway is a point on it, and its bearing. */
const AIRWAYS = [
  [-45, 0, 90],
  [-45, 0, 205],
  [30, 25, 340],
  [30, 25, 235],
  [30, 25, 115],
];
const AIRCRAFT_PER_AIRWAY = 4;

export function placeAt(east: number, north: number): { lat: number; lon: number } {
  return { lat: CENTRE.lat + north / 60, lon: CENTRE.lon + east / 60 / Math.cos((CENTRE.lat * Math.PI) / 180) };
}

const during = ({ from, to }: { from: number; to: number }, second: number): boolean => second >= from && second < to;
const timeOfDay = (second: number): number => (START + second) % 86400;
const I010 = { SAC: 0, SIC: 3 };

function targetReports(second: number, hasFaults: boolean): Encodable[] {
  return AIRWAYS.flatMap(([throughEast, throughNorth, bearing], airway) =>
    Array.from({ length: AIRCRAFT_PER_AIRWAY }, (_, slot): Encodable[] => {
      const flown = NM_PER_SECOND * second + (2 * RANGE_NM * slot) / AIRCRAFT_PER_AIRWAY + 17 * airway;
      const number = 100 * (airway + 1) + 10 * Math.floor(flown / (2 * RANGE_NM)) + slot;
      const along = (flown % (2 * RANGE_NM)) - RANGE_NM;
      const east = throughEast + along * Math.sin((bearing * Math.PI) / 180);
      const north = throughNorth + along * Math.cos((bearing * Math.PI) / 180);
      const isIn = (zone: typeof FAULTS.hole): boolean =>
        hasFaults && Math.hypot(east - zone.east, north - zone.north) < zone.radius;
      if ((second + airway + slot) % PERIOD !== 0 || Math.hypot(east, north) > RANGE_NM || isIn(FAULTS.hole)) return [];
      const isJammed = isIn(FAULTS.jamming) && during(FAULTS.jamming, second);
      const { lat, lon } = placeAt(east, north);
      const items = {
        I010,
        I040: { ATP: 0, ARC: 0, RC: 0, RAB: 0 },
        I130: { LAT: lat, LON: lon },
        I080: `D1${number.toString(16).toUpperCase().padStart(4, '0')}`,
        I073: timeOfDay(second - 0.25 - slot / 16),
        I090: { NUCRNACV: 2, NUCPNIC: isJammed ? 2 : 8, NICBARO: 1, SIL: 3, NACP: isJammed ? 3 : 9 },
        I210: { VNS: 0, VN: 2, LTT: 2 },
        I145: 140 + 50 * airway + 10 * slot,
        I077: timeOfDay(second),
        I170: `SYN${number}`,
      };
      return [{ items, block: 1 }];
    }).flat(),
  );
}

function statusReports(second: number, hasFaults: boolean): Encodable[] {
  if (second % PERIOD !== 0) return [];
  const isNoGo = hasFaults && during(FAULTS.noGo, second);
  const head = { I010, I015: { SID: 1, STYP: 2 }, I070: timeOfDay(second) };
  return [
    { ...head, I000: 1, I100: { NOGO: Number(isNoGo), ODP: 0, OXT: 0, MSC: 1, TSV: 0, SPO: 0, RN: 0, GSSP: PERIOD } },
    { ...head, I000: 2, I101: { RP: PERIOD, SC: 0, SSRP: PERIOD }, I110: { STAT: 4 } },
  ].map((items) => ({ type: 'service', category: 23, block: 2, items }));
}

/** One datagram a second. */
export function stationDatagrams(hasFaults: boolean): Pick<Report, 'time' | 'block'>[] {
  return Array.from({ length: SECONDS }, (_, second) => second)
    .filter((second) => !(hasFaults && during(FAULTS.outage, second)))
    .map((second) => ({
      time: START + second,
      block: encode([...targetReports(second, hasFaults), ...statusReports(second, hasFaults)]),
    }))
    .filter(({ block }) => block.length > 0);
}

/** The first five minutes of the faulty station, with an impossible level in the first datagram after its outage. */
export function incidentDatagrams(): Pick<Report, 'time' | 'block'>[] {
  const { to: back } = FAULTS.outage;
  const reports = targetReports(back, true);
  // This one is inside the service area.
  if ('items' in reports[2]) Object.assign(reports[2].items, { I145: 8191.75 });
  const spoilt = encode([...reports, ...statusReports(back, true)]);
  return stationDatagrams(true)
    .filter(({ time }) => time < START + 300)
    .map(({ time, block }) => ({ time, block: time === START + back ? spoilt : block }));
}

/** An octagon inside the station's range. */
export function serviceArea(): string {
  const corners = Array.from({ length: 9 }, (_, corner) => {
    const angle = ((corner % 8) + 0.5) * (Math.PI / 4);
    const { lat, lon } = placeAt(85 * Math.cos(angle), 85 * Math.sin(angle));
    return [lon, lat].map((degrees) => Number(degrees.toFixed(3)));
  });
  return `${JSON.stringify({ type: 'Polygon', coordinates: [corners] })}\n`;
}
