/** The times in which a station says that its data cannot be relied on. Faults that overlap count once. */

import { has } from '../../base/numbers.js';
import type { Criteria } from '../../select/filters.js';
import { type Period, partAskedFor } from '../../select/time-window.js';
import { LongestPeriods } from '../longest-periods.js';
import type { Life } from './life.js';

export interface Fault extends Period {
  states: string[];
}

const NOGO_BIT = 'NOGO in its target reports';
const STATES_KEPT = 6;
/** A fault that was reported lasted a while, even if the times do not show it. */
const SHORTEST_SECONDS = 1;

export class Faults extends LongestPeriods<Fault> {
  /** As the last target report had it. */
  hasNoGoBit = false;
  private reported: readonly string[] = [];
  private open: { from: number; states: Set<string> } | undefined;

  constructor(
    private readonly criteria: Criteria,
    private readonly life: Life,
  ) {
    super();
  }

  setNoGoBit(isSet: boolean, time: number): void {
    this.hasNoGoBit = isSet;
    this.update(time);
  }

  setReported(states: readonly string[], time: number): void {
    this.reported = states;
    this.update(time);
  }

  /** Ends the fault that stands, if any. */
  close(time: number): void {
    if (!this.open) return;
    const { from, states } = this.open;
    this.open = undefined;
    const period = { from, seconds: time > from ? time - from : SHORTEST_SECONDS };
    const part = has(from) ? partAskedFor(this.criteria, period, this.life.toCapture) : period;
    if (part) this.addOnce({ ...part, states: [...states] });
  }

  private update(time: number): void {
    const states = this.hasNoGoBit ? [...this.reported, NOGO_BIT] : this.reported;
    if (states.length === 0) this.close(time);
    for (const state of states) {
      this.open ??= { from: time, states: new Set() };
      if (this.open.states.size < STATES_KEPT) this.open.states.add(state);
    }
  }
}
