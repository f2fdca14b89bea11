/** Counts one aircraft's reports in one window, for one kind of fault. */

import type { FleetFault } from './fleet-fault.js';
import type { Sighting } from './sighting.js';
import type { FleetWindow } from './windows.js';

export class FaultCount {
  looked = 0;
  faulty = 0;
  private from = Number.NaN;
  private to = Number.NaN;

  add(isFaulty: boolean, time: number): void {
    this.looked++;
    if (!isFaulty) return;
    if (this.faulty++ === 0) this.from = time;
    this.to = time;
  }

  /** Tells the fleet whether the aircraft had the fault, in at least `share` of its reports, and starts afresh. */
  hand(fault: FleetFault, sighting: Sighting, window: FleetWindow, share = 0): void {
    const isAffected = this.faulty > 0 && this.faulty >= share * this.looked;
    if (this.looked > 0)
      fault.note(sighting, window, isAffected ? this.from : Number.NaN, isAffected ? this.to : Number.NaN);
    this.looked = this.faulty = 0;
  }
}
