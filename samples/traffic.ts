/** Synthetic reports, shaped like those of a real station: about 100 bytes each in editions 2.x. */
import { type Edition, layoutOf } from '../src/codec/editions.js';
import { encodeBlock, encodeRecord } from '../src/codec/encoder.js';
import { Flight, type FlightPlan } from './flights.js';
import { Random } from './random.js';

export interface TrafficOptions {
  count: number;
  edition?: Edition;
  seed?: number;
  /** Targets in the air or on the ground at any time. */
  targets?: number;
  /** Seconds between the reports of a target. */
  period?: number;
  sic?: number;
  /** Seconds since 1970. */
  start?: number;
}

export interface Report {
  /** When it was sent, in seconds since 1970. */
  time: number;
  items: Record<string, unknown>;
  /** A data block that holds this one record. */
  block: Uint8Array;
}

export function* traffic(options: TrafficOptions): Generator<Report> {
  const {
    count,
    edition = '2.7',
    seed = 1,
    targets = 20,
    period = 4,
    sic = 1,
    start = Date.UTC(2026, 2, 14, 9, 30) / 1000,
  } = options;
  const random = new Random(seed);
  const layout = layoutOf(edition);
  let born = 0;
  const flights = Array.from({ length: targets }, () => {
    const flight = new Flight(born++, random);
    for (let steps = random.integer(0, 150); steps > 0 && !flight.isOver; steps--) flight.advance(4);
    return flight;
  });
  for (let index = 0; index < count; index++) {
    const slot = index % targets;
    if (flights[slot].isOver) flights[slot] = new Flight(born++, random);
    const flight = flights[slot];
    flight.advance(period);
    const time = start + ((index + random.next() / 2) * period) / targets;
    const I010 = { SAC: 0, SIC: sic };
    const items = {
      I010,
      ...(layout.family === 2 ? items2(flight, time, period, edition, random) : items0(flight, time, edition)),
    };
    yield { time, items, block: encodeBlock([encodeRecord(layout, items)]) };
  }
}

function timeOfDay(time: number): number {
  return Math.floor((time % 86400) * 128) / 128;
}

/** Rounded down to 1/65536 of a circle, as a track of 360 would not fit. */
function angle(degrees: number, steps = 65536): number {
  return (Math.floor((degrees / 360) * steps) * 360) / steps;
}

/** What the items are made from, at one moment. */
export type Motion = Pick<Flight, 'lat' | 'lon' | 'level' | 'speedKt' | 'track' | 'feetPerMinute'>;

/** The items of editions 2.x that need no clock and no receiver. */
export function targetItems2(plan: FlightPlan, motion: Motion, isOnGround: boolean, edition: Edition): object {
  const isVehicle = plan.kind === 'vehicle';
  const position = { LAT: motion.lat, LON: motion.lon };
  const unset = { EP: 0, VAL: 0 };
  const nic = 7 + (plan.number % 3);
  const common = {
    I040: {
      ATP: isVehicle ? 2 : 0,
      ARC: 0,
      RC: 0,
      RAB: 0,
      ...(isOnGround && { DCR: 0, GBS: 1, SIM: 0, TST: 0, SAA: 1, CL: 0 }),
    },
    I161: { TRNUM: plan.number % 4096 },
    I015: 1,
    I130: position,
    I131: position,
    I080: plan.address,
    I090: {
      NUCRNACV: 2,
      NUCPNIC: nic,
      NICBARO: 1,
      SIL: 3,
      NACP: nic + 1,
      SILS: 0,
      SDA: 2,
      GVA: 2,
      PIC: nic + 3,
      ...(edition === '2.7' && { SRC: 0 }),
    },
    I210: { VNS: 0, VN: 2, LTT: 2 },
    I200: { ICF: 0, LNAV: 1, ...(edition !== '2.1' && { ME: 0 }), PS: 0, SS: 0 },
    I170: plan.callsign,
    I020: isVehicle ? 21 : plan.number % 7 === 0 ? 5 : 3,
  };
  if (isOnGround) {
    return Object.assign(common, {
      I271: { POA: 1, CDTIS: 0, B2LOW: 1, RAS: 0, IDENT: 0, LW: isVehicle ? 1 : 2 + (plan.number % 14) },
      RE: { SGV: { STP: 0, HTS: 1, HTT: 1, HRD: 0, GSS: motion.speedKt, HGT: angle(motion.track, 128) } },
    });
  }
  return Object.assign(common, {
    I140: motion.level * 100 + 275,
    I070: { MODE3A: plan.squawk },
    I145: motion.level,
    I155: { RE: 0, BVR: motion.feetPerMinute },
    I160: { RE: 0, GS: motion.speedKt / 3600, TA: angle(motion.track) },
    I146: { SAS: 1, S: 2, ALT: plan.kind === 'arrival' ? 3000 : plan.cruiseLevel * 100 },
    I008: { RA: 0, TC: 0, TS: 1, ARV: 1, CDTIA: 0, NOTTCAS: 0, SA: 0 },
    RE: {
      BPS: { BPS: 213.2 },
      SH: { HDR: 1, STAT: 1, SH: angle(motion.track, 512) },
      STA: { ES: 0, UAT: 0, RCE: unset, RRL: unset },
    },
  });
}

const SURFACE_AGES = ['TRD', 'QI', 'MAM', 'TI2'];
const AIRBORNE_AGES = ['AOS', 'TRD', 'M3A', 'QI', 'MAM', 'GH', 'FL', 'FSA', 'BVR', 'GV', 'TI2', 'TS', 'SCC'];

function items2(flight: Flight, time: number, period: number, edition: Edition, random: Random): object {
  const isVehicle = flight.kind === 'vehicle';
  const ages = isVehicle ? SURFACE_AGES : AIRBORNE_AGES;
  return {
    ...targetItems2(flight, flight, isVehicle, edition),
    I073: timeOfDay(time - random.between(0.1, 0.6)),
    I077: timeOfDay(time),
    I016: period,
    I132: Math.round(-50 - flight.distance / 3 - random.next() * 4),
    I400: 1,
    ...(!isVehicle && { I075: timeOfDay(time - random.between(0.1, 0.6)) }),
    I295: Object.fromEntries(ages.map((name) => [name, random.integer(1, 60) / 10])),
  };
}

/** The items of editions 0.2x that need no clock and no receiver. */
export function targetItems0(plan: FlightPlan, motion: Motion, isOnGround: boolean, edition: Edition): object {
  const isVehicle = plan.kind === 'vehicle';
  return {
    I040: { DCR: 0, GBS: Number(isOnGround), SIM: 0, TST: 0, RAB: 0, SAA: 0, SPI: 0, ATP: isVehicle ? 2 : 1, ARC: 1 },
    I130: { LAT: motion.lat, LON: motion.lon },
    I080: plan.address,
    I090: { AC: 0, MN: 0, DC: 0, PA: 7 },
    I210: { DTI: 0, MDS: 1, UAT: 0, VDL: 0, OTR: 0 },
    I160: { GS: motion.speedKt / 3600, TA: angle(motion.track) },
    I170: plan.callsign,
    I020: isVehicle ? 21 : 3,
    ...(!isOnGround && { I145: motion.level, I157: motion.feetPerMinute }),
    ...(!isOnGround && edition === '0.26' && { I070: { V: 0, G: 0, L: 0, MODE3A: plan.squawk } }),
  };
}

function items0(flight: Flight, time: number, edition: Edition): object {
  return { ...targetItems0(flight, flight, flight.kind === 'vehicle', edition), I030: timeOfDay(time) };
}
