/** When a source shows life, by a target report or a status report, and so when it is silent. */

import { either, has } from '../../base/numbers.js';
import { captureTime, offsetAt } from '../../capture/payload.js';
import type { RecordFinding } from '../../records/findings.js';
import type { Place } from '../../records/line.js';
import type { Criteria } from '../../select/filters.js';
import { type Period, partAskedFor } from '../../select/time-window.js';
import { LATE_SECONDS, OUTAGE_SECONDS } from '../../traffic/source-clock.js';
import { LONGEST_PERIOD_SECONDS } from '../../traffic/status-clock.js';
import { LongestPeriods } from '../longest-periods.js';
import { TimeSpan } from '../time-span.js';

export interface Silence extends Period {
  /** The record that ends it. */
  place?: Pick<Place, 'file' | 'packet' | 'offset'>;
  /** It reaches the start or the end of the recording, or lies between two of its files. */
  edge?: 'start' | 'end' | 'files';
}

type Finding = Pick<RecordFinding, 'block' | 'start' | 'file'>;

/** What all sources together show of the recording's extent. */
export class RecordingTime {
  readonly span = new TimeSpan();
  readonly captureSpan = new TimeSpan();
  /** The seconds that have passed, by whichever clocks are running. They may disagree on what time it is. */
  elapsed = 0;
}

export class Life {
  readonly span = new TimeSpan();
  readonly silences = new LongestPeriods<Silence>();
  /** When the last silence of over ten seconds ended. */
  outageEnd = -Infinity;
  /** A time plus this is the capture time. */
  toCapture = Number.NaN;
  private last = Number.NaN;
  private file: string | undefined;
  private readonly captureSpan = new TimeSpan();
  private firstElapsed = Number.NaN;
  private toElapsed = Number.NaN;
  /** A time that waits for the next to bear it out. */
  private doubtful: { time: number; capture: number; finding: Finding } | undefined;

  constructor(
    private readonly recording: RecordingTime,
    private readonly criteria: Criteria,
    /** On a socket it is a silence too if nothing arrives, whatever times the records have afterwards. */
    private readonly isLive: boolean,
  ) {}

  /** `isBelieved`: the model of the traffic has confirmed the time. With NaN, the capture time stands in. */
  add(time: number, isBelieved: boolean, finding: Finding): void {
    const capture = captureTime(finding.block.origin);
    const known = has(time) ? time : capture - this.toCapture;
    if (this.doubtful && has(known)) this.settle(known, capture);
    const wait = this.captureSpan.add(capture);
    this.recording.captureSpan.add(capture);
    if (this.isLive && wait > 0) this.noteSilence(this.last, wait, finding);
    if (isBelieved && has(time)) this.advance(time, capture, finding);
    else if (has(known)) this.doubtful = { time: known, capture, finding: { ...finding } };
  }

  /** To be called for every source before the edges are added for any. */
  end(): void {
    const { doubtful, last } = this;
    if (!doubtful) return;
    const isCaptured = Math.abs(doubtful.capture - this.toCapture - doubtful.time) <= OUTAGE_SECONDS;
    if (isCaptured || !(doubtful.time - last > LONGEST_PERIOD_SECONDS))
      this.advance(Math.max(doubtful.time, either(last, doubtful.time)), doubtful.capture, doubtful.finding);
    this.doubtful = undefined;
  }

  /**
   * Adds the silences before the first sign of life and after the last. Other sources show those both by their times and by
   * their place in the input; a clock that is set wrong misleads the one, and a file for each station the other.
   */
  addEdges(hasEnd: boolean): void {
    const { recording, span, captureSpan } = this;
    if (span.isEmpty) return;
    const byCapture = (seconds: number): number => (captureSpan.isEmpty ? 0 : seconds);
    const lead = Math.max(
      Math.min(span.first - recording.span.first, this.firstElapsed),
      byCapture(captureSpan.first - recording.captureSpan.first),
    );
    const tail = Math.max(
      Math.min(recording.span.last - span.last, recording.elapsed - this.toElapsed - this.last),
      byCapture(recording.captureSpan.last - captureSpan.last),
    );
    this.keep({ from: span.first - lead, seconds: lead, edge: 'start' });
    if (hasEnd) this.keep({ from: span.last, seconds: tail, edge: 'end' });
  }

  private settle(next: number, nextCapture: number): void {
    const { time, capture, finding } = this.doubtful as NonNullable<Life['doubtful']>;
    this.doubtful = undefined;
    const isInOrder = time > this.last && time <= next;
    const leadsToNext =
      time <= next &&
      (next - time <= LONGEST_PERIOD_SECONDS || Math.abs(nextCapture - capture - (next - time)) <= OUTAGE_SECONDS);
    if (isInOrder || leadsToNext) this.advance(time, capture, finding);
  }

  private advance(time: number, capture: number, finding: Finding): void {
    const { recording } = this;
    const step = time - this.last;
    if (step <= 0 && step >= -LATE_SECONDS) return;
    this.toCapture = capture - time;
    if (step > 0) this.noteSilence(this.last, step, finding);
    else this.toElapsed = recording.elapsed - time;
    if (step > OUTAGE_SECONDS) this.outageEnd = time;
    if (this.span.isEmpty) this.firstElapsed = recording.elapsed;
    this.last = time;
    this.file = finding.file;
    this.span.add(time);
    recording.span.add(time);
    recording.elapsed = Math.max(recording.elapsed, time + this.toElapsed);
  }

  private noteSilence(from: number, seconds: number, { block, start, file }: Finding): void {
    const { longest } = this.silences;
    if (!has(from) || (longest.length > 0 && seconds <= Math.min(OUTAGE_SECONDS, longest[0].seconds))) return;
    const place = { file, packet: block.origin.packet || undefined, offset: offsetAt(block, start) };
    this.keep({ from, seconds, place, edge: file === this.file ? undefined : 'files' });
  }

  private keep(silence: Silence): void {
    const part = partAskedFor(this.criteria, silence, this.toCapture);
    // On a socket, one silence shows first by arrival and then by report time.
    if (part) this.silences.addOnce({ ...silence, ...part });
  }
}
