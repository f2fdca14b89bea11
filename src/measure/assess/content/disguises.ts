/** Real aircraft that go on as simulated, test or monitor targets. The other checks lose sight of them. */

import { SIMULATED, TEST } from '../../../records/marks.js';
import type { TargetId } from '../../../traffic/identity.js';
import { perSighting, type Sighting } from '../sighting.js';
import type { FleetWindow } from '../windows.js';
import { flagStuck } from './flags.js';
import { judgeAll, Symptom } from './symptom.js';
import { Testimony } from './testimony.js';

/** The marked reports must follow the real ones within a minute, and replace them for ten seconds. */
const [FOLLOW_SECONDS, LASTING_SECONDS] = [60, 10];

const noteOf = perSighting((): { disguise?: Testimony; original?: Sighting } => ({}));

export class Disguises {
  readonly symptom = new Symptom({ subject: 'the flag of a simulated, test or monitor target', says: flagStuck }, 0);
  private heard = new Set<Sighting>();

  /** `lastRealTime` gives the time of an aircraft's last report as a real one, or NaN if it was never tracked. */
  constructor(
    private readonly sightings: ReadonlyMap<TargetId, Sighting>,
    private readonly lastRealTime: (sighting: Sighting) => number,
  ) {}

  /** Takes a report of a target that is not real. */
  add(sighting: Sighting, time: number): void {
    const note = noteOf(sighting);
    note.original ??= this.sightings.get(sighting.aircraft.id & ~(SIMULATED | TEST));
    if (!note.original) return;
    const lastReal = this.lastRealTime(note.original);
    if (!note.disguise || lastReal >= note.disguise.from[0]) {
      if (!(Math.abs(time - lastReal) <= FOLLOW_SECONDS)) return;
      note.disguise ??= new Testimony(sighting, 1);
      note.disguise.give(0, 1);
      note.disguise.from[0] = time;
    }
    note.disguise.to[0] = time;
    this.heard.add(sighting);
  }

  judge(window: FleetWindow, real: readonly Sighting[]): void {
    const witnesses: Testimony[] = [];
    const originals = new Set<Sighting | undefined>();
    for (const { disguise, original } of [...this.heard].map(noteOf)) {
      if (!disguise || disguise.to[0] - disguise.from[0] < LASTING_SECONDS) continue;
      disguise.give(1, 0);
      witnesses.push(disguise);
      originals.add(original);
    }
    this.heard.clear();
    // In the usual case no aircraft is disguised, and one sound aircraft is enough to end an episode.
    for (const sighting of witnesses.length > 0 ? real : real.slice(0, 1)) {
      if (originals.has(sighting)) continue;
      const witness = new Testimony(sighting, 1);
      witness.give(0, 1);
      witnesses.push(witness);
    }
    judgeAll([this.symptom], window, witnesses);
  }
}
