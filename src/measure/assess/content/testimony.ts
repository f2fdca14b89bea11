import type { Sighting } from '../sighting.js';

/** What one aircraft shows of up to 31 symptoms in the window at hand. Each symptom has one bit of each mask. */
export class Testimony {
  /** A symptom that is in neither mask could not be looked at. */
  faulty = 0;
  sound = 0;
  /** The faulty bits that were sound until three windows ago or later. */
  sudden = 0;
  /** By the number of the bit: when its latest spell as a fault began, and when that spell was last seen. */
  readonly from: number[];
  readonly to: number[];
  /** The bits that were faulty in one, two and three windows since they were last sound, or that never were sound. */
  private once = -1;
  private twice = -1;
  private thrice = -1;

  constructor(
    readonly sighting: Sighting,
    symptoms: number,
  ) {
    this.from = timesFor(symptoms);
    this.to = timesFor(symptoms);
  }

  /** `wasSound` has the bits that were sound at any moment of the window. */
  give(faulty: number, sound: number, wasSound = sound): void {
    const once = this.once & ~wasSound;
    const twice = this.twice & ~wasSound;
    const thrice = this.thrice & ~wasSound;
    this.faulty = faulty;
    this.sound = sound;
    this.sudden = faulty & ~thrice;
    this.thrice = thrice | (twice & faulty);
    this.twice = twice | (once & faulty);
    this.once = once | faulty;
  }
}

/** Copying an array is several times quicker than filling one. */
const NO_TIMES = Array.from({ length: 31 }, () => Number.NaN);

export function timesFor(symptoms: number): number[] {
  return NO_TIMES.slice(0, symptoms);
}

/** The number of the lowest bit that is set. `mask &= mask - 1` then clears that bit. */
export function lowestBit(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}
