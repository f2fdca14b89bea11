import type { TargetId } from './identity.js';
import { Fix } from './position-judge.js';
import type { Presence } from './presence.js';
import { SourceClock, type Times } from './source-clock.js';

/** What the model knows of one station. */
export class Source {
  readonly clock = new SourceClock();
  readonly presences = new Map<TargetId, Presence>();
  /** A position that was believed, which shows roughly where the station hears. */
  readonly coverage = new Fix();
  /** The times of its records that are being held, oldest first. */
  readonly waiting: Times[] = [];

  constructor(readonly id: number) {}
}
