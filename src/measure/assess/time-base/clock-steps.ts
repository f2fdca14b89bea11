/** The steps of the station's clock and of the capture's. Other checks need them too, since a step looks like a silence. */

import { secondsBetween } from '../../../records/time-of-day.js';
import type { Cause } from '../../cause.js';
import { type FleetWindow, WINDOW_SECONDS } from '../windows.js';
import { ArrivalOffset } from './arrival-offset.js';
import { type ClockStep, MotionSteps } from './motion-steps.js';

/** With this many aircraft in motion, a step of the station's clock would have shown. */
const ENOUGH_AIRCRAFT = 8;

export class ClockSteps {
  readonly motion = new MotionSteps();
  readonly arrival = new ArrivalOffset();

  closeWindow(window: FleetWindow): void {
    this.motion.closeWindow(window.isLast);
    this.arrival.closeWindow(window);
  }

  /** In the order in which they came. */
  get all(): (ClockStep & { cause: Cause })[] {
    const { motion, arrival } = this;
    // The times of arrival give a step's size more exactly than the motion does, and the moment of a large step too.
    const ofMotion = motion.steps.flatMap((step) => {
      const twin = arrival.steps.find((other) => isSame(step, other));
      if (!twin && !step.isSure) return [];
      const size = step.size + secondsBetween(step.size, twin?.size ?? step.size);
      return { ...step, ...(Math.abs(size) > WINDOW_SECONDS && twin), size, cause: 'station' as const };
    });
    const others = arrival.steps
      .filter((step) => !motion.steps.some((other) => isSame(step, other)))
      .map((step) => ({ ...step, cause: this.whoseClock(step) }));
    return [...ofMotion, ...others].sort((a, b) => a.window - b.window);
  }

  /** The steps after which report times cannot be held against those before. A clock that stood still may leap when it runs again. */
  get ofReports(): ClockStep[] {
    const restarts = this.arrival.stops.map(({ from, seconds }) => ({
      before: from,
      after: from + seconds,
      size: seconds,
      window: 0,
    }));
    return [...this.all.filter(({ cause }) => cause !== 'capture'), ...restarts];
  }

  /** Between two reports in a row, the clock that stepped has leapt, and the other has hardly moved. */
  private whoseClock({ before, after, size }: ClockStep): Cause {
    const [byReports, byArrival] = [after - before, secondsBetween(size, after - before)];
    const hasHardlyMoved = (seconds: number): boolean => Math.abs(seconds) < Math.abs(size) / 4;
    if (hasHardlyMoved(byArrival)) return 'station';
    return hasHardlyMoved(byReports) || this.motion.mostAircraft >= ENOUGH_AIRCRAFT ? 'capture' : 'unknown';
  }
}

function isSame(one: ClockStep, other: ClockStep): boolean {
  const slack = Math.min(Math.abs(one.size) / 2, 5);
  return Math.abs(one.window - other.window) <= 2 && Math.abs(secondsBetween(one.size, other.size)) < slack;
}
