import { either, has } from '../../../base/numbers.js';
import { fieldReader } from '../../../codec/field-reader.js';
import type { RecordFinding } from '../../../records/findings.js';
import { viewOf } from '../../../records/view.js';
import type { Observation } from '../../../traffic/observation.js';
import { perSighting, type Sighting } from '../sighting.js';
import { Belief } from './belief.js';
import { bandOf, ON_THE_GROUND } from './bins.js';
import { Cursor, Grid, layerOf } from './grid.js';

/** In editions 2.x I021/131 is a position, and reads as NaN here. */
const readFields = fieldReader({ dBm: 'I132', amplitude: 'I131', receiver: 'I400' });
const noteOf = perSighting(() => ({ belief: new Belief(), cursor: new Cursor() }));

/** Gathers where one station hears aircraft, how strongly, and by which receiver. */
export class StationCoverage {
  readonly grid = new Grid();
  /** The reports by the number in I021/400. */
  readonly receivers = new Float64Array(256);
  /** Editions 0.2x give an amplitude from 0 to 255, on a scale of the station's own. */
  signalUnit: 'dBm' | 'amplitude' | undefined;

  /** Takes a trusted record that is no copy. */
  add(record: RecordFinding, seen: Observation, sighting: Sighting, isInVolume: boolean): void {
    const { belief, cursor } = noteOf(sighting);
    if (!belief.takes(seen) || sighting.kind !== 'real' || seen.time <= sighting.excusedUntil) return;
    const view = viewOf(record);
    const { dBm, amplitude, receiver } = readFields(record);
    if (has(receiver)) this.receivers[receiver]++;
    this.signalUnit ??= has(dBm) ? 'dBm' : has(amplitude) ? 'amplitude' : undefined;
    const { isAirborne } = sighting;
    const band = isAirborne ? bandOf(either(view.flightLevel, sighting.flightLevel)) : ON_THE_GROUND;
    const witness = belief.isSettled ? view.address + 1 : 0;
    const signal = this.signalUnit === 'dBm' ? dBm : amplitude;
    this.grid.add(cursor, view, layerOf(band, isInVolume && isAirborne), witness, signal);
  }
}
