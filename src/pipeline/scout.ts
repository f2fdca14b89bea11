import type { RecordFinding } from '../records/findings.js';
import { LateProblems } from '../select/late-problems.js';
import { FLIGHT_SILENCE_SECONDS } from '../traffic/flight.js';
import type { Observation } from '../traffic/observation.js';
import { OUTAGE_SECONDS } from '../traffic/source-clock.js';
import type { Consumer } from './consumer.js';
import type { Messenger } from './run-options.js';

/** More than a run reads in one step. */
const LEAD_BYTES = 1024 * 1024;
/** A busy feed always has some position in doubt. One that is still in doubt after this long is not waited for. */
const PATIENCE_SECONDS = 2 * FLIGHT_SILENCE_SECONDS;

/** The scout's own reading of the files. */
interface Reading {
  readonly stopSignal: AbortSignal;
  /** A later record may yet give a problem to a record that has been read. */
  readonly doubtsRecords: boolean;
  read(): Promise<void>;
  stop(): void;
}

/**
 * Reads the same files ahead of a run, to settle positions that stay in doubt for longer than the run can keep records
 * waiting. It goes no further than it must to settle what the run reads next, so a run that stops early reads little.
 */
export class Scout {
  readonly found = new LateProblems();
  private readonly run: Reading;
  private reading: Promise<void> | undefined;
  /** The records in so many bytes of the inputs can get no further problem. */
  private settledBytes = 0;
  /** The steps of reading since then. */
  private readonly steps: { bytes: number; seconds: number }[] = [];
  /** For how long each source has reported, and the longest of those times. */
  private readonly secondsBySource = new Map<number, number>();
  private seconds = 0;
  private wantedBytes = 0;
  private onPause = (): void => {};
  private resume = (): void => {};

  constructor(createRun: (consumer: Consumer, progress: Messenger['progress']) => Reading) {
    const consumer: Consumer = {
      takes: 'traffic',
      sink: {
        record: (record, seen) => this.passTime(record, seen),
        damage: () => {},
        lateProblem: (record, problem) => this.found.note(record, problem),
      },
      catchUp: () => this.pauseIfAhead(),
    };
    this.run = createRun(consumer, (bytes) => this.noteStep(bytes));
  }

  /** Resolves once the records that follow so many bytes of the inputs can get no further problem. */
  async settleAfter(bytes: number): Promise<void> {
    this.wantedBytes = bytes + LEAD_BYTES;
    if (this.settledBytes >= this.wantedBytes) return;
    await new Promise<void>((resolve, reject) => {
      this.onPause = resolve;
      this.reading ??= this.readToEnd();
      this.reading.then(resolve, reject);
      this.resume();
    });
  }

  stop(): void {
    this.run.stop();
    this.resume();
  }

  private async readToEnd(): Promise<void> {
    await this.run.read();
    this.settledBytes = Infinity;
  }

  private passTime({ source }: RecordFinding, { silence }: Observation): void {
    if (!(silence > 0)) return;
    // A long silence may be a step of the clock.
    const seconds = (this.secondsBySource.get(source) ?? 0) + Math.min(silence, OUTAGE_SECONDS);
    this.secondsBySource.set(source, seconds);
    this.seconds = Math.max(this.seconds, seconds);
  }

  private noteStep(bytes: number): void {
    const { steps, seconds } = this;
    steps.push({ bytes, seconds });
    const settledBy = this.run.doubtsRecords ? seconds - PATIENCE_SECONDS : seconds;
    for (; steps.length > 0 && steps[0].seconds <= settledBy; steps.shift()) this.settledBytes = steps[0].bytes;
  }

  private async pauseIfAhead(): Promise<void> {
    if (this.settledBytes < this.wantedBytes || this.run.stopSignal.aborted) return;
    await new Promise<void>((resolve) => {
      this.resume = resolve;
      this.onPause();
    });
  }
}
