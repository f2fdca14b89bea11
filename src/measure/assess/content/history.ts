import { has } from '../../../base/numbers.js';
import type { RecordFinding } from '../../../records/findings.js';
import { viewOf } from '../../../records/view.js';
import type { Observation } from '../../../traffic/observation.js';
import type { Sighting } from '../sighting.js';
import { addFlags } from './flags.js';
import { Heights } from './heights.js';
import { ItemHistory, presenceOf, type Uap } from './items.js';
import { ValueHistory } from './same-values.js';
import { TraitHistory } from './traits.js';

/** A fault lasts longer than this, so the values of one report in this time are enough, and cost less. */
const SAMPLE_SECONDS = 6;

/** All that is remembered of one tracked aircraft. */
export class History {
  time = Number.NaN;
  isAirborne = false;
  /** By the word of the FSPEC. */
  readonly items: readonly [ItemHistory, ItemHistory];
  readonly traits: TraitHistory;
  readonly values: ValueHistory;
  private readonly heights: Heights;
  private sampleTime = Number.NaN;
  /** The items of each word that have been read since that time. */
  private sampledFirst = 0;
  private sampledSecond = 0;

  constructor(
    readonly sighting: Sighting,
    readonly uap: Uap,
  ) {
    this.items = [new ItemHistory(sighting), new ItemHistory(sighting)];
    this.traits = new TraitHistory(sighting);
    this.values = new ValueHistory(sighting);
    this.heights = new Heights(this.traits);
  }

  add(record: RecordFinding, seen: Observation): void {
    const { sighting, items, uap } = this;
    const { time } = seen;
    const view = viewOf(record);
    if (sighting.isAirborne !== this.isAirborne) for (const word of items) word.forget();
    this.isAirborne = sighting.isAirborne;
    this.time = time;
    // A callsign that is blank is as good as none.
    const isBlank = !has(view.callsign);
    const first = presenceOf(record, 0) & ~(isBlank ? uap.callsignMasks[0] : 0);
    const second = presenceOf(record, 1) & ~(isBlank ? uap.callsignMasks[1] : 0);
    items[0].add(first, view.hasPosition, time);
    items[1].add(second, view.hasPosition, time);

    // Between samples, a report is read only if it brings an item that the sample lacked.
    if (!(Math.abs(time - this.sampleTime) < SAMPLE_SECONDS)) {
      this.sampleTime = time;
      this.sampledFirst = this.sampledSecond = 0;
    } else if (!((first & ~this.sampledFirst) | (second & ~this.sampledSecond))) return;
    this.sampledFirst |= first;
    this.sampledSecond |= second;
    addFlags(this.traits, record, seen);
    this.heights.add(record, seen);
    this.values.add(view, time);
  }
}
