import type { Observation } from '../../../traffic/observation.js';

/** A jump from a track of fewer positions than this is rather the end of a wrong start. */
const SETTLED_POSITIONS = 3;

/** Says which positions of one track show where an aircraft was. It is stricter than the rules of `check`. */
export class Belief {
  /** The believed positions since the track began. The first has nothing to bear it out. */
  positions = 0;
  /** The track has jumped away from where it was, and has not come back. */
  private isAstray = false;

  /** Takes each report of the track, and says whether its position is fresh and believed. */
  takes({ isNewTarget, isFresh, position, isSettled }: Observation): boolean {
    if (isNewTarget) {
      this.positions = 0;
      this.isAstray = false;
    }
    if (position === 'moved') this.isAstray = !this.isAstray && this.positions >= SETTLED_POSITIONS;
    else if (position === 'corrects') this.isAstray = false;
    if (!isFresh || position === 'wild' || isSettled !== undefined || this.isAstray) return false;
    this.positions++;
    return true;
  }
}
