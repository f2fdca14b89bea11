/** Reads a command's inputs into its consumer, at the pace of the output. */
import { fstatSync, statSync } from 'node:fs';
import { Analyser, type AnalysisOptions, type InputSummary } from '../analysis/analyser.js';
import { Filter } from '../analysis/filters.js';
import type { FindingSink } from '../analysis/findings.js';
import { readInput } from '../analysis/read-input.js';
import { type ChunkSource, openSource, STANDARD_INPUT } from '../capture/io/files.js';
import { InputError } from '../capture/payload.js';
import { CATEGORY } from '../codec/structure.js';
import { EXIT, Failure, STOP_SIGNALS } from './failure.js';
import { Gate } from './gate.js';
import type { ReadOptions } from './options.js';
import type { Output } from './output.js';
import { Progress } from './progress.js';
import { nothingFound, skippedPackets, summaryLine } from './summary.js';
import { complain, isTerminal, STDERR, STDIN, say } from './terminal.js';

/** What has been found is shown within this time, however slowly more comes. */
const FLUSH_MS = 20;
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
    const { edition, ref, inputFormat, port, host } = this.options;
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
      for (const note of isEmpty
        ? [nothingFound(input), ...input.notes]
        : [...skippedPackets(input).map((text) => `skipped ${text}`), ...input.notes]) {
        complain(`${input.name}: ${note}`);
      }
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
    const progress = showsProgress
      ? new Progress(this.inputs.reduce((sum, input) => sum + sizeOf(input), 0))
      : undefined;
    for (const input of this.inputs) {
      if (this.stopSignal.aborted || this.gate.isFull) break;
      const name = input === STANDARD_INPUT ? 'standard input' : input;
      const analyser = new Analyser(this.gate, {
        ...this.analysisOptions(this.inputs.length > 1 ? input : undefined),
        ...(this.options.hex !== undefined && { inputFormat: 'hex' }),
      });
      try {
        await this.readFile(await this.open(input), analyser, progress);
        this.summaries.push(analyser.summary(name));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // The other inputs are still worth reading.
        complain(`${name}: ${error.message}`);
        this.hasUnreadInput = true;
      }
    }
  }

  private async open(input: string): Promise<ChunkSource> {
    const { hex } = this.options;
    if (hex !== undefined) return { chunks: once(Buffer.from(hex)), mayPause: false, close: () => {} };
    if (input === STANDARD_INPUT && isTerminal(STDIN))
      complain('reading the terminal: paste hex and press Ctrl-D, or name a file');
    return openSource(input);
  }

  private async readFile(source: ChunkSource, analyser: Analyser, progress: Progress | undefined): Promise<void> {
    const { consumer, stopSignal } = this;
    const recordsBefore = this.summaries.reduce((sum, { records }) => sum + records, 0);
    this.isFileOpen = !source.mayPause;
    if (source.mayPause) stopSignal.addEventListener('abort', source.close);
    try {
      for await (const _ of readInput(
        analyser,
        progress ? counted(source.chunks, progress) : source.chunks,
        source.mayPause,
      )) {
        if (this.gate.isFull) return;
        if (stopSignal.aborted && !source.mayPause) {
          analyser.release();
          return;
        }
        if (source.mayPause) this.scheduleFlush();
        progress?.update(recordsBefore + analyser.records);
        await consumer.catchUp?.();
        await consumer.output?.drain(QUEUED_OUTPUT_BYTES);
        // Lets finished writes, workers and signals be noticed.
        await new Promise(setImmediate);
      }
    } finally {
      this.isFileOpen = false;
      stopSignal.removeEventListener('abort', source.close);
      source.close();
      progress?.clear();
    }
  }
}

function sizeOf(input: string): number {
  try {
    const stats = input === STANDARD_INPUT ? fstatSync(STDIN) : statSync(input);
    return stats.isFile() ? stats.size : Number.NaN;
  } catch {
    return 0;
  }
}

async function* once(chunk: Uint8Array): AsyncGenerator<Uint8Array> {
  yield chunk;
}

async function* counted(chunks: AsyncIterable<Uint8Array>, progress: Progress): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    progress.bytes += chunk.length;
    yield chunk;
  }
}
