/** When the station had a fresh position of each aircraft, wherever that aircraft was. */

import type { RecordFinding } from '../../../../records/findings.js';
import { ON_GROUND, SIMULATED, TEST } from '../../../../records/marks.js';
import { viewOf } from '../../../../records/view.js';
import type { Observation } from '../../../../traffic/observation.js';
import { bandOf, ON_THE_GROUND } from '../../coverage/bins.js';
import { RunningTime } from './running-time.js';
import { INTERVALS_BRIDGED, MAX_STRETCHES, type Stretch, Stretches } from './stretches.js';

/** Past this many open stretches, all are closed. */
const MAX_OPEN = 20_000;

export class Heard {
  readonly running = new RunningTime();
  /** Each has the position and the band at its start. */
  readonly stretches = new Stretches();
  private readonly open = new Map<number, Stretch>();

  /** An update is due every `interval` seconds. */
  constructor(private readonly interval: number) {}

  get isCutShort(): boolean {
    return this.stretches.count >= MAX_STRETCHES;
  }

  /** Takes a trusted record that is no copy. */
  add(record: RecordFinding, { time, positionTime, isFresh, position, marks }: Observation): void {
    if (this.isCutShort) return;
    this.running.add(time, record);
    if (!isFresh || position === 'wild' || marks & (SIMULATED | TEST)) return;
    const { address, lat, lon, flightLevel } = viewOf(record);
    const { interval } = this;
    const last = this.open.get(address);
    // Either feed may be the first or the last to report an aircraft, so a stretch reaches one interval further each way.
    const to = positionTime + interval;
    if (last && Math.abs(to - last.to) <= INTERVALS_BRIDGED * interval) {
      last.to = Math.max(last.to, to);
      return;
    }
    if (last) this.stretches.add(address, last);
    else if (this.open.size >= MAX_OPEN) this.end();
    const band = marks & ON_GROUND ? ON_THE_GROUND : bandOf(flightLevel);
    this.open.set(address, { from: positionTime - interval, to, band, lat, lon });
  }

  end(): void {
    for (const [address, stretch] of this.open) this.stretches.add(address, stretch);
    this.open.clear();
  }
}
