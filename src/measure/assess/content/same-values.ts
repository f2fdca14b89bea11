/** One callsign, squawk or flight level for most of the fleet. */

import { has } from '../../../base/numbers.js';
import type { View } from '../../../records/view.js';
import { SEVERAL_AIRCRAFT } from '../../cause.js';
import type { Sighting } from '../sighting.js';
import type { FleetWindow } from '../windows.js';
import { judgeAll, Symptom, type SymptomKind } from './symptom.js';
import { Testimony } from './testimony.js';

/** Many aircraft share these codes by right, and a station may send 0000 for a code that it has not heard. */
const SHARED_SQUAWKS = [0, 0o1000, 0o1200, 0o2000, 0o7000];
/** A few aircraft may well cruise at one level, or be told to set a shared code at one time. */
const [MANY_AIRCRAFT, SHARE_OF_AIRCRAFT] = [10, 0.75];
/** Three aircraft never have one callsign or one discrete squawk, unless they fly in formation. */
const AIRCRAFT_FOR_NAME = 5;

const says = (values: string): string => `most aircraft had the same ${values}`;
const byChance = { says, leastSudden: MANY_AIRCRAFT, share: SHARE_OF_AIRCRAFT };
const KINDS: readonly SymptomKind[] = [
  { subject: 'callsign', says, leastFromStart: AIRCRAFT_FOR_NAME, share: SHARE_OF_AIRCRAFT },
  { subject: 'squawk', says, leastFromStart: AIRCRAFT_FOR_NAME, share: SHARE_OF_AIRCRAFT },
  { subject: 'flight level', ...byChance, leastFromStart: MANY_AIRCRAFT },
  { subject: 'squawk', ...byChance },
];
const [CALLSIGN, SQUAWK, LEVEL, SHARED_SQUAWK] = KINDS.keys();

/** A value that stays until a report gives another. */
class Held {
  value = Number.NaN;
  since = Number.NaN;
  previous = Number.NaN;

  add(value: number, time: number): void {
    if (value === this.value || !has(value)) return;
    this.previous = this.value;
    this.value = value;
    this.since = time;
  }
}

export class ValueHistory extends Testimony {
  /** By the number of the symptom. */
  readonly held = [new Held(), new Held(), new Held()];
  time = Number.NaN;

  constructor(sighting: Sighting) {
    super(sighting, KINDS.length);
  }

  add({ callsign, squawk, flightLevel }: View, time: number): void {
    this.held[CALLSIGN].add(callsign, time);
    this.held[SQUAWK].add(squawk, time);
    this.held[LEVEL].add(flightLevel, time);
    this.time = time;
  }
}

export class SameValues {
  readonly symptoms = KINDS.map((kind, bit) => new Symptom(kind, bit));
  /** The callsign, squawk and level that most aircraft had in the last window; NaN if there was none. */
  private common = [Number.NaN, Number.NaN, Number.NaN];

  /** Takes airborne aircraft only, as those on the ground share a level, and often have no squawk yet. */
  judge(window: FleetWindow, histories: readonly ValueHistory[]): void {
    const common = this.common.map((_, index) => commonValue(histories, index));
    for (const history of histories) {
      let [faulty, sound, wasSound] = [0, 0, 0];
      for (let index = CALLSIGN; index <= LEVEL; index++) {
        const { value, since, previous } = history.held[index];
        const hasChanged = since >= window.from && has(previous);
        const hasEnded = hasChanged && previous === this.common[index];
        const all = index === SQUAWK ? (1 << SQUAWK) | (1 << SHARED_SQUAWK) : 1 << index;
        if (hasChanged && !hasEnded) wasSound |= all;
        if (value === common[index] || hasEnded) {
          const bit = index === SQUAWK && SHARED_SQUAWKS.includes(hasEnded ? previous : value) ? SHARED_SQUAWK : index;
          faulty |= 1 << bit;
          sound |= all & ~(1 << bit);
          if (!hasEnded) history.from[bit] = since;
          history.to[bit] = hasEnded ? since : history.time;
        } else if (has(value)) sound |= all;
      }
      history.give(faulty, sound, wasSound | sound);
    }
    this.common = common;
    judgeAll(this.symptoms, window, histories);
  }
}

/** The value that several aircraft, and more than half of them, have. It is found by Boyer and Moore's vote. */
function commonValue(histories: readonly ValueHistory[], index: number): number {
  let [leader, lead, voters, votes] = [Number.NaN, 0, 0, 0];
  for (const { held } of histories) {
    const { value } = held[index];
    if (!has(value)) continue;
    if (lead === 0) leader = value;
    lead += value === leader ? 1 : -1;
    voters++;
  }
  for (const { held } of histories) if (held[index].value === leader) votes++;
  return votes >= SEVERAL_AIRCRAFT && 2 * votes > voters ? leader : Number.NaN;
}
