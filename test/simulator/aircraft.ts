/** The truth: where one synthetic aircraft or vehicle is at any moment. */

import { angleTo, FINAL_APPROACH_NM, FlightPlan } from '../../samples/flights.js';
import { Random } from '../../samples/random.js';
import { bearingTo, compass, milesBetween, travel } from './sphere.js';

/** The controls are held for this long, so that the state at any moment follows from one formula. */
const LEG_SECONDS = 2;
/** A minute of the past can still be asked for. */
const LEGS_KEPT = 30;
const GLIDE_LEVELS_PER_NM = 2.8;
const [TAXI_KT, LIFT_OFF_KT] = [15, 145];

const within = (limit, value) => Math.max(-limit, Math.min(limit, value));

/** The state a while into a leg. `turnRate` is in degrees a second, and `acceleration` in knots a second. */
function flown(leg, seconds) {
  const { speedKt, turnRate, acceleration, feetPerMinute, isOnGround } = leg;
  const halfTurn = (turnRate * seconds) / 2;
  const miles = ((speedKt + (acceleration * seconds) / 2) * seconds) / 3600;
  const { lat, lon, track } = travel(leg, leg.track + halfTurn, miles);
  return {
    time: leg.time + seconds,
    lat,
    lon,
    track: compass(track + halfTurn),
    level: leg.level + (feetPerMinute * seconds) / 6000,
    speedKt: speedKt + acceleration * seconds,
    turnRate,
    acceleration,
    feetPerMinute,
    isOnGround,
  };
}

export class Aircraft extends FlightPlan {
  /** When it has parked, or is beyond all reception. */
  endTime = Infinity;

  /** One that `isUnderWay` starts anywhere along its route, as those do that fill the sky when a feed begins. */
  constructor(number, scenario, time, isUnderWay) {
    const random = new Random(scenario.seed ^ Math.imul(number, 0x9e3779b1));
    super(number, random);
    const { site, runway, rangeNm } = scenario;
    this.scenario = scenario;
    this.mopsVersion = this.kind === 'vehicle' ? 2 : random.pick([0, 1, 2, 2, 2, 2]);
    this.fix = travel(site, runway + 180, FINAL_APPROACH_NM);
    this.waypoint = travel(site, random.between(0, 360), random.between(0, rangeNm / 2));
    this.taxiSeconds = this.kind === 'vehicle' ? random.between(300, 1800) : random.between(40, 200);
    // The square puts more of them near the airport, where they are slower.
    this.legs = [this.steered(this.firstState(time, isUnderWay ? rangeNm * random.next() ** 2 : undefined))];
  }

  stateAt(time) {
    const { legs } = this;
    while (legs.at(-1).time + LEG_SECONDS <= time) {
      legs.push(this.steered(flown(legs.at(-1), LEG_SECONDS)));
      if (legs.length > LEGS_KEPT) legs.shift();
    }
    const leg = legs.findLast((each) => each.time <= time);
    return flown(leg, time - leg.time);
  }

  firstState(time, miles) {
    const { site, runway, rangeNm, fieldLevel } = this.scenario;
    const state = { time, turnRate: 0, acceleration: 0, feetPerMinute: 0, isOnGround: false };
    if (this.kind === 'vehicle' || (this.kind === 'departure' && !(miles > 5))) {
      this.phase = 'taxi';
      const stand = travel(site, this.goalBearing, 0.4);
      return { ...state, ...stand, level: fieldLevel, speedKt: this.speedKtAt(0) / 15, isOnGround: true };
    }
    const range = miles ?? rangeNm;
    const isOnFinal = this.kind === 'arrival' && range < FINAL_APPROACH_NM;
    this.phase = isOnFinal ? 'final' : { arrival: 'approach', departure: 'outbound', overflight: 'inbound' }[this.kind];
    const place = travel(site, isOnFinal ? runway + 180 : this.goalBearing, range);
    const slope = this.kind === 'overflight' ? Infinity : fieldLevel + GLIDE_LEVELS_PER_NM * range;
    const level = Math.min(this.cruiseLevel, slope);
    const track = this.kind === 'departure' ? place.track : compass(place.track + 180);
    return { ...state, ...place, track, level, speedKt: this.speedKtAt(level - fieldLevel) };
  }

  /** Sets the controls for the leg that starts with this state. */
  steered(state) {
    const { bearing = state.track, level = state.level, speedKt } = this[this.phase](state);
    const height = state.level - this.scenario.fieldLevel;
    const wantedKt = speedKt ?? this.speedKtAt(height);
    state.acceleration = within(state.isOnGround ? 4 : 1, (wantedKt - state.speedKt) / LEG_SECONDS);
    state.turnRate = within(state.isOnGround ? 6 : 2.5, angleTo(bearing, state.track) / LEG_SECONDS);
    // It eases into a climb and out of it, as an aircraft does.
    const wantedRate = within(100 * this.levelsPerMinuteAt(state.level), 600 * (level - state.level));
    const rate = state.feetPerMinute + within(300, wantedRate - state.feetPerMinute);
    state.feetPerMinute = state.isOnGround ? 0 : Math.max(rate, (-6000 * height) / LEG_SECONDS);
    return state;
  }

  // Each phase of flight gives the bearing, level and speed to aim for, and says when the next phase begins.

  taxi(state) {
    const { runway } = this.scenario;
    this.taxiSeconds -= LEG_SECONDS;
    if (this.taxiSeconds > 0) return { bearing: state.track + 4, speedKt: TAXI_KT };
    if (this.kind !== 'departure') {
      if (state.speedKt < 0.01) this.endTime = Math.min(this.endTime, state.time + 10);
      return { speedKt: 0 };
    }
    if (Math.abs(angleTo(runway, state.track)) < 1) this.phase = 'takeOff';
    return { bearing: runway, speedKt: TAXI_KT };
  }

  takeOff(state) {
    state.isOnGround &&= state.speedKt < LIFT_OFF_KT;
    if (state.level > this.scenario.fieldLevel + 25) this.phase = 'turnOut';
    return { level: this.cruiseLevel };
  }

  turnOut(state) {
    const { site, rangeNm } = this.scenario;
    const bearing = bearingTo(state, travel(site, this.goalBearing, rangeNm));
    if (Math.abs(angleTo(bearing, state.track)) < 1) this.phase = 'outbound';
    return { bearing, level: this.cruiseLevel };
  }

  inbound(state) {
    if (milesBetween(state, this.waypoint) < 8) this.phase = 'turnAtWaypoint';
    return { bearing: bearingTo(state, this.waypoint) };
  }

  turnAtWaypoint(state) {
    if (state.time % 20 < LEG_SECONDS) this.phase = 'outbound';
    return { bearing: state.track + (this.number % 2 ? 3 : -3) };
  }

  outbound(state) {
    const { site, rangeNm } = this.scenario;
    if (milesBetween(site, state) > rangeNm) this.endTime = Math.min(this.endTime, state.time);
    return { level: this.cruiseLevel };
  }

  approach(state) {
    const miles = milesBetween(state, this.fix);
    if (miles < 3) this.phase = 'final';
    const slope = this.scenario.fieldLevel + GLIDE_LEVELS_PER_NM * (miles + FINAL_APPROACH_NM - 3);
    return { bearing: bearingTo(state, this.fix), level: Math.min(state.level, slope) };
  }

  final(state) {
    const { site, fieldLevel } = this.scenario;
    const miles = milesBetween(state, site);
    if (miles < 1) this.phase = 'flare';
    return { bearing: bearingTo(state, site), level: Math.min(state.level, fieldLevel + GLIDE_LEVELS_PER_NM * miles) };
  }

  flare(state) {
    const { fieldLevel } = this.scenario;
    if (state.level > fieldLevel + 0.001) return { level: fieldLevel - 1, speedKt: LIFT_OFF_KT - 10 };
    state.isOnGround = true;
    if (state.speedKt < 2 * TAXI_KT) this.phase = 'taxi';
    return { speedKt: TAXI_KT };
  }
}
