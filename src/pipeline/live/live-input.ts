import type { Receiver } from './receiver.js';

/** One socket of a live run. */
export interface LiveInput {
  /** `guard` wraps each handler, so that none runs after the stop, and a failure ends the run. */
  start(receiver: Receiver, guard: Guard): void;
  /** Resolves if the other side ends it. */
  ended: Promise<void>;
  close(receiver: Receiver): void;
}

export type Guard = <Values extends unknown[]>(action: (...values: Values) => void) => (...values: Values) => void;
