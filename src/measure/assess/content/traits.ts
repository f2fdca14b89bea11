/** The traits that a single report can show: a flag that is set, a quality of 0, or heights at odds with each other. */

import type { Sighting } from '../sighting.js';
import type { SymptomKind } from './symptom.js';
import { lowestBit, Testimony } from './testimony.js';

interface TraitKind extends SymptomKind {
  /** For how long an aircraft must show it without a break. */
  leastSeconds: number;
}

/** By the number of their bit. */
export const TRAITS: TraitKind[] = [];

/** A single report with a low quality or a stray flag is common. */
const LASTING_SECONDS = 10;

/** Declares a trait, and gives its mask. Call it once, at the top of a file. */
export function trait(kind: SymptomKind, leastSeconds = LASTING_SECONDS): number {
  return 1 << (TRAITS.push({ ...kind, leastSeconds }) - 1);
}

/** The spells in which one aircraft shows each trait. */
export class TraitHistory extends Testimony {
  /** The traits that it had when each could last be looked at. */
  private shown = 0;
  /** Of this window: the traits that were looked at, that were absent at some time, and whose long spell ended. */
  private lookedAt = 0;
  private absent = 0;
  private ended = 0;
  /** The traits that it has ever been without. */
  everAbsent = 0;

  constructor(sighting: Sighting) {
    super(sighting, TRAITS.length);
  }

  /** Of the traits in `lookedAt`, the aircraft had those in `shown` over the time from `from` to `to`. */
  add(lookedAt: number, shown: number, from: number, to: number): void {
    const absent = lookedAt & ~shown;
    for (let rest = lookedAt & (shown | this.shown); rest; rest &= rest - 1) {
      const bit = lowestBit(rest);
      const mask = 1 << bit;
      if (absent & mask) this.ended |= this.lasts(bit) ? mask : 0;
      else {
        if (!((this.shown | this.ended) & mask)) this.from[bit] = from;
        this.to[bit] = to;
      }
    }
    this.shown = (this.shown & ~lookedAt) | (shown & lookedAt);
    this.lookedAt |= lookedAt;
    this.absent |= absent;
    this.everAbsent |= absent;
  }

  /** `soundIfUnsent` has the traits that are absent from an aircraft which has never sent their item. */
  testify(soundIfUnsent: number): this {
    let faulty = this.ended;
    for (let rest = this.shown & this.lookedAt; rest; rest &= rest - 1)
      if (this.lasts(lowestBit(rest))) faulty |= rest & -rest;
    const unsent = soundIfUnsent & ~this.everAbsent;
    this.give(faulty, (this.lookedAt | unsent) & ~this.shown & ~faulty, this.absent & ~this.ended);
    this.lookedAt = this.absent = this.ended = 0;
    return this;
  }

  private lasts(bit: number): boolean {
    return this.to[bit] - this.from[bit] >= TRAITS[bit].leastSeconds;
  }
}
