import { captureTime } from '../../capture/payload.js';
import { has } from '../../codec/digest.js';
import type { Layout } from '../../codec/editions.js';
import { presenceBit } from '../../codec/structure.js';
import type { DayClock } from '../clock.js';
import type { EditionChoice, RecordFinding } from '../findings.js';
import { either, secondsBetween } from '../view.js';
import { Histogram } from './histogram.js';
import { TimeSpan } from './time-span.js';

/** A silence of a source longer than this is an outage. */
export const OUTAGE_SECONDS = 10;
const OUTAGES_KEPT = 10;

export interface EditionUse {
  choice: EditionChoice;
  records: number;
  /** How often each octet of the FSPEC had each value. That is one count an octet, rather than seven. */
  octets: Float64Array;
}

/** The records that had the item at `index` of the UAP. */
export function recordsWith({ octets }: EditionUse, index: number): number {
  const [position, mask] = presenceBit({ hasFx: true }, index);
  return octets
    .subarray(256 * position, 256 * (position + 1))
    .reduce((sum, count, value) => sum + (value & mask ? count : 0), 0);
}

export class SourceStats {
  records = 0;
  readonly span = new TimeSpan();
  readonly editions = new Map<Layout, EditionUse>();
  /** The last position time of each target. */
  readonly targets = new Map<number, { positionTime: number }>();
  outages = 0;
  outageSeconds = 0;
  readonly longestOutages: { from: number; seconds: number }[] = [];
  readonly versions = new Float64Array(8);
  /** In version 0 and editions 0.2x the integrity code is NUCp, which has another scale. */
  readonly nic = new Float64Array(16);
  readonly nucp = new Float64Array(16);
  readonly nacp = new Float64Array(16);
  readonly sil = new Float64Array(4);
  readonly updateInterval = new Histogram();
  readonly latency = new Histogram();
  readonly captureDelay = new Histogram();

  constructor(readonly clock: DayClock) {}

  /** Counts any record. */
  count({ layout, choice, block, start, end }: RecordFinding): void {
    this.records++;
    let use = this.editions.get(layout);
    if (!use) {
      use = { choice, records: 0, octets: new Float64Array((256 * layout.record.subfields.length) / 7) };
      this.editions.set(layout, use);
    }
    use.records++;
    for (let position = 0; start + position < end && 256 * position < use.octets.length; position++) {
      const octet = block.bytes[start + position];
      use.octets[256 * position + octet]++;
      if (!(octet & 1)) break;
    }
  }

  /** Takes in the values of a record that can be trusted. `time` runs on across midnight. */
  measure({ digest, block, view }: RecordFinding, time: number, positionTime: number): void {
    const silence = this.span.add(time);
    if (silence > OUTAGE_SECONDS) this.addOutage(time - silence, silence);
    tally(this.versions, digest.version);
    tally(digest.version === 0 ? this.nucp : this.nic, digest.nic);
    tally(this.nucp, digest.positionAccuracy);
    tally(this.nacp, digest.nacp);
    tally(this.sil, digest.sil);
    this.latency.add(secondsBetween(digest.time073, digest.time077));
    this.captureDelay.add(secondsBetween(either(digest.time077, view.timeOfDay), captureTime(block.origin)));

    let target = this.targets.get(view.address | 0);
    if (!target) {
      target = { positionTime: Number.NaN };
      this.targets.set(view.address | 0, target);
    }
    if (!view.hasPosition || !has(positionTime)) return;
    const interval = secondsBetween(target.positionTime, positionTime);
    if (interval > 0) this.updateInterval.add(interval);
    target.positionTime = positionTime;
  }

  private addOutage(from: number, seconds: number): void {
    this.outages++;
    this.outageSeconds += seconds;
    this.longestOutages.push({ from, seconds });
    this.longestOutages.sort((a, b) => b.seconds - a.seconds).splice(OUTAGES_KEPT);
  }
}

function tally(counts: Float64Array, code: number): void {
  if (has(code)) counts[code | 0]++;
}
