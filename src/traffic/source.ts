import type { TargetId } from './identity.js';
import { Fix } from './position-judge.js';
import type { Presence } from './presence.js';
import type { SourceClock, Times } from './source-clock.js';
import type { StatusClock } from './status-clock.js';

/** What the model knows of one station. */
export class Source {
  readonly presences = new Map<TargetId, Presence>();
  /** A position that was believed, which shows roughly where the station hears. */
  readonly coverage = new Fix();
  /** The times of its records that are being held, oldest first. */
  readonly waiting: Times[] = [];

  constructor(
    readonly id: number,
    readonly clock: SourceClock,
    readonly statusClock: StatusClock,
  ) {}
}
