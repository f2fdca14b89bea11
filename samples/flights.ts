/** Synthetic arrivals, departures, overflights and vehicles round Copenhagen. No real flight is in here. */
import type { Random } from './random.js';

const AIRPORT = { lat: 55.618, lon: 12.656 };
const RUNWAY_HEADING = 221;
export const RADIANS = Math.PI / 180;
const RANGE_NM = 110;
export const FINAL_APPROACH_NM = 12;

type Kind = 'arrival' | 'departure' | 'overflight' | 'vehicle';

/** The angle from a track to a bearing, the short way round. Right is positive. */
export function angleTo(bearing: number, track: number): number {
  return ((bearing - track + 900) % 360) - 180;
}

/** Who flies, and where to. The simulator in the tests flies the same plans anywhere on the globe. */
export class FlightPlan {
  readonly address: string;
  readonly callsign: string;
  readonly squawk: string;
  readonly kind: Kind;
  readonly cruiseLevel: number;
  /** From the airport to where the flight comes from, or leaves for. */
  readonly goalBearing: number;

  constructor(
    readonly number: number,
    random: Random,
  ) {
    this.kind =
      number % 16 === 5 ? 'vehicle' : random.pick(['arrival', 'arrival', 'departure', 'departure', 'overflight']);
    // No state has been given addresses in this block.
    this.address = (0xd00000 + ((number * 40503) & 0xfffff)).toString(16).toUpperCase();
    this.callsign =
      this.kind === 'vehicle'
        ? `TUG${number % 100}`
        : `${random.pick(['SYN', 'DMO', 'TST', 'XMP'])}${random.integer(100, 2999)}`;
    this.squawk = random.integer(0o1000, 0o6777).toString(8);
    this.cruiseLevel = 10 * random.integer(29, 40);
    this.goalBearing = random.pick([15, 70, 130, 185, 235, 280, 325]) + random.between(-9, 9);
  }

  speedKtAt(level: number): number {
    return this.kind === 'vehicle' ? 14 : Math.min(150 + 1.1 * level, 420 + (this.number % 60));
  }

  levelsPerMinuteAt(level: number): number {
    return 30 - level / 20;
  }
}

export class Flight extends FlightPlan {
  /** Nautical miles from the airport. */
  private east = 0;
  private north = 0;
  private isOnFinal = false;
  level: number;
  speedKt = 0;
  track: number;
  feetPerMinute = 0;

  constructor(number: number, random: Random) {
    super(number, random);
    this.track = this.kind === 'departure' ? RUNWAY_HEADING : (this.goalBearing + 180 + random.between(-35, 35)) % 360;
    this.level = { arrival: 280, overflight: this.cruiseLevel, departure: 0, vehicle: 0 }[this.kind];
    const distance = { arrival: RANGE_NM - 1, overflight: RANGE_NM - 1, departure: 0, vehicle: 0.4 }[this.kind];
    this.move(this.goalBearing, distance);
  }

  get lat(): number {
    return AIRPORT.lat + this.north / 60;
  }

  get lon(): number {
    return AIRPORT.lon + this.east / 60 / Math.cos(AIRPORT.lat * RADIANS);
  }

  get distance(): number {
    return Math.hypot(this.east, this.north);
  }

  get isOver(): boolean {
    return this.distance > RANGE_NM || (this.isOnFinal && this.distance < 0.5);
  }

  advance(seconds: number): void {
    const before = this.level;
    if (this.kind === 'arrival') this.arrive(seconds);
    else if (this.kind === 'vehicle') this.track = (this.track + 2 * seconds) % 360;
    else if (this.kind === 'departure') {
      this.level = Math.min(this.cruiseLevel, this.level + (seconds * this.levelsPerMinuteAt(this.level)) / 60);
      if (this.level > 25) this.turnTo(this.goalBearing, seconds);
    }
    this.feetPerMinute = ((this.level - before) * 6000) / seconds;
    this.speedKt = this.speedKtAt(this.level);
    this.move(this.track, (this.speedKt * seconds) / 3600);
  }

  private arrive(seconds: number): void {
    const [fixEast, fixNorth] = [Math.sin, Math.cos].map((part) => -FINAL_APPROACH_NM * part(RUNWAY_HEADING * RADIANS));
    const toFix = Math.hypot(fixEast - this.east, fixNorth - this.north);
    this.isOnFinal ||= toFix < 2;
    const [east, north] = this.isOnFinal ? [0, 0] : [fixEast, fixNorth];
    this.turnTo(Math.atan2(east - this.east, north - this.north) / RADIANS, seconds);
    this.level = Math.min(this.level, 2.8 * (this.isOnFinal ? this.distance : toFix + FINAL_APPROACH_NM));
  }

  private turnTo(bearing: number, seconds: number): void {
    const error = angleTo(bearing, this.track);
    this.track = (this.track + 360 + Math.max(-2.5 * seconds, Math.min(2.5 * seconds, error))) % 360;
  }

  private move(bearing: number, miles: number): void {
    this.east += miles * Math.sin(bearing * RADIANS);
    this.north += miles * Math.cos(bearing * RADIANS);
  }
}
