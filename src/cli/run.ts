/** Reads a command's inputs into its consumer, at the pace of the output. */

import { Analyser, type AnalysisOptions, type InputSummary } from '../analysis/analyser.js';
import { Filter } from '../analysis/filters.js';
import type { FindingSink } from '../analysis/findings.js';
import type { FramingSummary } from '../analysis/framing/framing.js';
import { readInput } from '../analysis/read-input.js';
import { openSource, STANDARD_INPUT, sizeOf, sourceOf } from '../capture/io/files.js';
import { InputError } from '../capture/payload.js';
import { CATEGORY } from '../codec/structure.js';
import { EXIT, Failure, STOP_SIGNALS } from './failure.js';
import { Gate } from './gate.js';
import { type ReadOptions, threadsFor } from './options.js';
import type { Output } from './output.js';
import { Progress } from './progress.js';
import { nothingFound, skippedPackets, summaryLine } from './summary.js';
import { complain, isTerminal, STDERR, STDIN, say } from './terminal.js';

/** What has been found is shown within this time, however slowly more comes. */
const FLUSH_MS = 20;
/** A smaller file is done before a second thread would be warm. */
const LARGE_FILE_BYTES = 32 * 1024 * 1024;
const QUEUED_OUTPUT_BYTES = 4 * 1024 * 1024;

export interface Consumer {
  sink: FindingSink;
  output?: Output;
  /** The output goes to a terminal as it is made, so progress would garble it. */
  fillsTerminal?: boolean;
  /** Hands on whatever is being gathered. */
  flush?(): void;
  /** Called between chunks of input; the next is read when it resolves. */
  catchUp?(): Promise<void>;
  /** From this many threads on (by default 2), one does the framing of a large file. It passes no whole datagrams. */
  threadsForFraming?: number;
}

export interface Step {
  bytesRead: number;
  /** From another thread that did the framing, with its last step. */
  summary?: FramingSummary;
}

export function isUdp(input: string): boolean {
  return /^udp:\/\//i.test(input);
}

export class Run {
  readonly gate: Gate;
  readonly summaries: InputSummary[] = [];
  readonly inputs: readonly string[];
  /** A signal ended the reading of a file before its end. */
  isInterrupted = false;
  private readonly stopper = new AbortController();
  private hasUnreadInput = false;
  private isFileOpen = false;
  private flushTimer: NodeJS.Timeout | undefined;

  constructor(
    inputs: readonly string[],
    readonly options: ReadOptions,
    readonly consumer: Consumer,
  ) {
    const { hex, from, to, duration } = options;
    if (hex !== undefined && inputs.length > 0)
      throw new Failure("--hex takes the place of an input; quote bytes that have spaces: --hex '15 00 2b'");
    if (inputs.some(isUdp) && !inputs.every(isUdp))
      throw new Failure('udp:// inputs and files cannot be read in one run');
    if (!inputs.some(isUdp) && options.record !== undefined)
      throw new Failure('--record needs a udp:// input; `extract` copies from files');
    if (from?.isDate && to?.isDate && from.seconds > to.seconds) throw new Failure('--from is later than --to');
    this.inputs = inputs.length > 0 ? inputs : [hex === undefined ? STANDARD_INPUT : '--hex'];
    this.gate = new Gate(consumer.sink, new Filter(options), options);
    if (consumer.output) consumer.output.onClose = () => this.stop();
    if (duration !== undefined && !inputs.some(isUdp)) setTimeout(() => this.stop(), duration * 1000);
    // A second signal finds no handler, and ends the process at once.
    for (const signal of STOP_SIGNALS) process.once(signal, () => this.stop(true));
  }

  get stopSignal(): AbortSignal {
    return this.stopper.signal;
  }

  stop(isSignal = false): void {
    this.isInterrupted ||= isSignal && this.isFileOpen;
    this.stopper.abort();
  }

  analysisOptions(file?: string): AnalysisOptions {
    const { edition, ref, hex, inputFormat = hex === undefined ? undefined : 'hex', port, host } = this.options;
    return {
      edition: edition === 'auto' ? undefined : edition,
      ref,
      inputFormat: inputFormat === 'auto' ? undefined : inputFormat,
      ports: port,
      hosts: host,
      file,
    };
  }

  async read(): Promise<void> {
    if (this.inputs.some(isUdp)) await (await import('./live.js')).readLive(this);
    else await this.readFiles();
    this.flush();
  }

  scheduleFlush(): void {
    this.flushTimer ??= setTimeout(() => this.flush(), FLUSH_MS);
  }

  get hasCat021(): boolean {
    return this.summaries.some(({ blocks }) => blocks.has(CATEGORY));
  }

  /** Says what was found, and gives the exit status. `tallies` replaces the count of errors and warnings. */
  finish(status: number = EXIT.done, tallies?: string): number {
    if (this.consumer.output?.isClosed) return status;
    for (const input of this.summaries) {
      const isEmpty = !input.blocks.has(CATEGORY) && !this.gate.isFull;
      const fault = this.gate.firstFaults.get(this.inputs.length > 1 ? input.name : undefined);
      const found = isEmpty
        ? [[nothingFound(input), fault].filter(Boolean).join('; ')]
        : skippedPackets(input).map((text) => `skipped ${text}`);
      for (const note of [...found, ...input.notes]) complain(`${input.name}: ${note}`);
    }
    if (this.hasCat021)
      say(`${summaryLine(this.gate, this.summaries, tallies)}${this.isInterrupted ? '; interrupted' : ''}`);
    if (this.isInterrupted) return EXIT.interrupted;
    return this.isComplete ? status : EXIT.failed;
  }

  /** Every input was read, and there was CAT021. */
  get isComplete(): boolean {
    return !this.hasUnreadInput && !this.isInterrupted && (this.hasCat021 || this.options.limit === 0);
  }

  private flush(): void {
    clearTimeout(this.flushTimer);
    this.flushTimer = undefined;
    this.consumer.flush?.();
    this.consumer.output?.flush();
  }

  private async readFiles(): Promise<void> {
    const showsProgress = !this.consumer.fillsTerminal && isTerminal(STDERR);
    const sizes = this.inputs.map(sizeOf);
    const total = (list: number[]): number => list.reduce((sum, value) => sum + value, 0);
    const progress = showsProgress ? new Progress(total(sizes)) : undefined;
    for (const [index, input] of this.inputs.entries()) {
      if (this.stopSignal.aborted || this.gate.isFull) break;
      const name = input === STANDARD_INPUT ? 'standard input' : input;
      const options = this.analysisOptions(this.inputs.length > 1 ? input : undefined);
      const analyser = new Analyser(this.gate, options);
      const [bytesBefore, recordsBefore] = [
        total(sizes.slice(0, index)) || 0,
        total(this.summaries.map(({ records }) => records)),
      ];
      const isShared =
        sizes[index] >= LARGE_FILE_BYTES && (await threadsFor(this.options)) >= (this.consumer.threadsForFraming ?? 2);
      const steps = isShared
        ? (await import('./framing-thread.js')).stepsFromThread(analyser, input, options)
        : this.steps(analyser, input);
      this.isFileOpen = !Number.isNaN(sizes[index]);
      try {
        const framing = await this.follow(steps, analyser, (bytes) =>
          progress?.update(bytesBefore + bytes, recordsBefore + analyser.records),
        );
        this.summaries.push(analyser.summary(name, framing));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // The other inputs are still worth reading.
        progress?.clear();
        complain(`${name}: ${error.message}`);
        this.hasUnreadInput = true;
      }
      this.isFileOpen = false;
    }
    progress?.clear();
  }

  private async *steps(analyser: Analyser, input: string): AsyncGenerator<Step> {
    const { hex } = this.options;
    if (input === STANDARD_INPUT && isTerminal(STDIN))
      complain('reading the terminal: paste hex and press Ctrl-D, or name a file');
    const source = hex === undefined ? await openSource(input) : sourceOf([Buffer.from(hex)]);
    // Closing a pipe ends it, which also ends a wait for more.
    if (source.mayPause) this.stopSignal.addEventListener('abort', source.close);
    try {
      for await (const _ of readInput(analyser, source.chunks, source.mayPause)) yield source;
    } finally {
      this.stopSignal.removeEventListener('abort', source.close);
      source.close();
    }
  }

  private async follow(
    steps: AsyncIterable<Step>,
    analyser: Analyser,
    onStep: (bytesRead: number) => void,
  ): Promise<FramingSummary | undefined> {
    const { consumer } = this;
    let framing: FramingSummary | undefined;
    for await (const { bytesRead, summary } of steps) {
      framing = summary;
      if (this.gate.isFull) break;
      if (this.stopSignal.aborted && this.isFileOpen) {
        analyser.release();
        break;
      }
      if (!this.isFileOpen) this.scheduleFlush();
      onStep(bytesRead);
      await consumer.catchUp?.();
      await consumer.output?.drain(QUEUED_OUTPUT_BYTES);
      // Lets finished writes, workers and signals be noticed.
      await new Promise(setImmediate);
    }
    return framing;
  }
}
