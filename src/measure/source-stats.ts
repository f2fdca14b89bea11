import { has } from '../codec/digest.js';
import type { Layout } from '../codec/editions.js';
import { presenceBit } from '../codec/structure.js';
import type { EditionChoice, RecordFinding } from '../records/findings.js';
import { either, positionTime, secondsBetween } from '../records/view.js';
import { captureTimeOfDay, type DayClock } from '../traffic/clock.js';
import { Histogram } from './histogram.js';
import type { TargetStats } from './target-stats.js';
import { TimeSpan } from './time-span.js';

/** A silence of a source longer than this is an outage. */
export const OUTAGE_SECONDS = 10;
const OUTAGES_KEPT = 10;

export interface SourceTarget {
  target: TargetStats;
  /** Of the last position from this source. */
  positionTime: number;
}

export interface EditionUse {
  layout: Layout;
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
  readonly targets = new Map<number, SourceTarget>();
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

  private lastUse: EditionUse | undefined;

  constructor(
    readonly id: number,
    readonly clock: DayClock,
  ) {}

  /** Counts any record. */
  count({ layout, choice, block, start, end }: RecordFinding): void {
    this.records++;
    const use = this.lastUse?.layout === layout ? this.lastUse : this.useOf(layout, choice);
    use.records++;
    for (let position = 0; start + position < end && 256 * position < use.octets.length; position++) {
      const octet = block.bytes[start + position];
      use.octets[256 * position + octet]++;
      if (!(octet & 1)) break;
    }
  }

  /** Takes in the values of a record that can be trusted. `time` runs on across midnight. */
  measure({ digest, block, view }: RecordFinding, time: number, sourceTarget: SourceTarget): void {
    const silence = this.span.add(time);
    if (silence > OUTAGE_SECONDS) this.addOutage(time - silence, silence);
    tally(this.versions, digest.version);
    tally(digest.version === 0 ? this.nucp : this.nic, digest.nic);
    tally(this.nucp, digest.positionAccuracy);
    tally(this.nacp, digest.nacp);
    tally(this.sil, digest.sil);
    this.latency.add(secondsBetween(digest.time073, digest.time077));
    this.captureDelay.add(secondsBetween(either(digest.time077, view.timeOfDay), captureTimeOfDay(block.origin)));

    const now = positionTime(digest);
    if (!view.hasPosition || !has(now)) return;
    const interval = secondsBetween(sourceTarget.positionTime, now);
    if (interval > 0) this.updateInterval.add(interval);
    sourceTarget.positionTime = now;
  }

  private useOf(layout: Layout, choice: EditionChoice): EditionUse {
    const octets = (256 * layout.record.subfields.length) / 7;
    this.lastUse = this.editions.get(layout) ?? { layout, choice, records: 0, octets: new Float64Array(octets) };
    this.editions.set(layout, this.lastUse);
    return this.lastUse;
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
