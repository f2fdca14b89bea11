import type { Observation } from '../../../traffic/observation.js';

/** A ghost address or a wrong start gives a position or two, and a real track at least this many. */
const SETTLED_POSITIONS = 3;

/** Says which positions of one track show where an aircraft was. It is stricter than the rules of `check`. */
export class Belief {
  /** The believed positions since the track began or jumped. */
  private positions = 0;
  /** The track has jumped away from where it was, and has not come back. */
  private isAstray = false;

  /** Earlier positions bear the last one out. */
  get isSettled(): boolean {
    return this.positions >= SETTLED_POSITIONS;
  }

  /** Takes each report of the track, and says whether its position is fresh and believed. */
  takes({ isNewTarget, isFresh, position, isSettled }: Observation): boolean {
    if (isNewTarget || position === 'moved' || position === 'corrects') {
      this.isAstray = position === 'moved' && !this.isAstray && this.isSettled;
      this.positions = 0;
    }
    if (!isFresh || position === 'wild' || isSettled !== undefined || this.isAstray) return false;
    this.positions++;
    return true;
  }
}
