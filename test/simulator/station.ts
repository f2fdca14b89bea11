/** From the truth to sightings: what the station has heard of an aircraft at the moment that it sends a report. */

import { receptionOf } from './reception.js';
import { randomFor } from './seeds.js';
import { bearingTo } from './sphere.js';

/** Where in the period a periodic service sends a target's report, from 0 to 1. All but `spread` send in a burst. */
export const REPORT_ORDERS = {
  spread: ({ number }) => (number * 0.618034) % 1,
  address: ({ address }) => (Number.parseInt(address, 16) % 2 ** 20) / 2 ** 28,
  trackNumber: ({ number }) => (number % 4096) / 2 ** 20,
  bearing: (_aircraft, bearing) => bearing / 360 / 256,
};

/** What the station knows of one aircraft. It sends a position and a velocity in turn, each about twice a second. */
class Track {
  reports = 0;
  isPositionNext = true;
  hasNewPosition = false;

  constructor(aircraft, time, scenario, random) {
    Object.assign(this, { aircraft, scenario, random });
    this.nextMessage = time + random.between(0, 0.5);
    const { period, order, site, start } = scenario;
    const phase = start + period * REPORT_ORDERS[order](aircraft, bearingTo(site, aircraft.stateAt(time)));
    this.nextReport = period > 0 ? phase + period * Math.ceil((time - phase) / period) : Infinity;
  }

  /** Adds the sightings that one second brings about. */
  listen(time, sightings) {
    const { scenario, random } = this;
    const { chance, dBm } = receptionOf(this.aircraft.stateAt(time), scenario);
    while (Math.min(this.nextMessage, this.nextReport) < time + 1) {
      if (this.nextReport < this.nextMessage) {
        if (this.hasNewPosition) sightings.push(this.sighting(this.nextReport, dBm));
        this.nextReport += scenario.period;
        continue;
      }
      const { nextMessage: heard, isPositionNext: isPosition } = this;
      this.nextMessage += random.between(0.2, 0.3);
      this.isPositionNext = !isPosition;
      if (!random.chance(chance)) continue;
      this[isPosition ? 'positionTime' : 'velocityTime'] = heard;
      this.hasNewPosition ||= isPosition;
      if (scenario.period === 0 && (isPosition || scenario.reportsVelocityAlone))
        sightings.push(this.sighting(heard, dBm));
    }
  }

  /** `position` and `velocity` are the true states when those messages were sent. Stale ones are left out. */
  sighting(time, dBm) {
    const { aircraft, scenario } = this;
    const hasVelocity = time - this.velocityTime < 2;
    const position = this.hasNewPosition ? aircraft.stateAt(this.positionTime) : undefined;
    const velocity = hasVelocity ? aircraft.stateAt(this.velocityTime) : undefined;
    this.hasNewPosition = false;
    return {
      time: time + scenario.latency,
      aircraft,
      position,
      velocity,
      dBm: dBm + this.random.between(-2, 2),
      count: this.reports++,
    };
  }
}

/** Gives `{ time, sightings }` for each second of the sky, with the sightings in the order that they are sent. */
export function* listen(seconds, scenario) {
  const random = randomFor(scenario, 'station');
  const tracks = new WeakMap();
  for (const { time, aircraft } of seconds) {
    const sightings = [];
    for (const each of aircraft) {
      if (!tracks.has(each)) tracks.set(each, new Track(each, time, scenario, random));
      tracks.get(each).listen(time, sightings);
    }
    yield { time, sightings: sightings.sort((a, b) => a.time - b.time) };
  }
}
