import { LateProblems } from '../select/late-problems.js';
import type { Consumer } from './consumer.js';
import type { Messenger, Run } from './run.js';

/** More than a run reads in one step. */
const LEAD_BYTES = 1024 * 1024;

/**
 * Reads the same files ahead of a run, for the wild positions that only a later record shows. It goes no further than
 * it must to settle what the run reads next, so output starts at once, and a run that stops early reads little.
 */
export class Scout {
  readonly found = new LateProblems();
  private readonly run: Run;
  private reading: Promise<void> | undefined;
  private bytes = 0;
  private wantedBytes = 0;
  private onPause = (): void => {};
  private resume = (): void => {};

  constructor(createRun: (consumer: Consumer, progress: Messenger['progress']) => Run) {
    const consumer: Consumer = {
      takes: 'traffic',
      sink: { record: () => {}, damage: () => {}, lateProblem: (record, problem) => this.found.note(record, problem) },
      catchUp: () => this.pauseIfAhead(),
    };
    this.run = createRun(consumer, (bytes) => {
      this.bytes = bytes;
    });
  }

  /** Resolves once the records that follow so many bytes of the inputs can get no further problem. */
  async settleAfter(bytes: number): Promise<void> {
    this.wantedBytes = bytes + LEAD_BYTES;
    if (this.bytes >= this.wantedBytes) return;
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
    this.bytes = Infinity;
  }

  private async pauseIfAhead(): Promise<void> {
    const { run } = this;
    if (this.bytes < this.wantedBytes || run.stopSignal.aborted || run.doubtsRecords) return;
    await new Promise<void>((resolve) => {
      this.resume = resolve;
      this.onPause();
    });
  }
}
