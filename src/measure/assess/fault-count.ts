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

  /**
   * Tells the fleet whether the aircraft had the fault, in at least `share` of its reports, and starts afresh. It takes
   * `leastForSound` reports to call it sound. With fewer, the count goes on into the next window.
   */
  hand(fault: FleetFault, sighting: Sighting, window: FleetWindow, share = 0, leastForSound = 1): void {
    if (this.faulty > 0 && this.faulty >= share * this.looked) fault.note(sighting, window, this.from, this.to);
    else if (this.looked >= leastForSound) fault.note(sighting, window);
    else return;
    this.looked = this.faulty = 0;
  }
}
