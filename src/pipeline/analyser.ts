import { plural } from '../base/wording.js';
import type { CaptureProblem } from '../capture/payload.js';
import type { CaptureTally } from '../capture/tally.js';
import { DEFAULT_REF, layoutOf } from '../codec/editions.js';
import { Framing, type FramingOptions, type InputReader } from '../framing/framing.js';
import { EditionChooser } from '../records/editions/chooser.js';
import type { FindingSink } from '../records/findings.js';
import type { InputSummary } from '../records/input-summary.js';
import { RecordWalker } from '../records/record-walker.js';

export interface AnalysisOptions extends FramingOptions {
  /** The name that findings carry. */
  file?: string;
  /** For the tests that hold the fast and the careful path equal. */
  isAlwaysCareful?: boolean;
}

/** Joins the stages that take the bytes of one input to its findings. */
export class Analyser implements InputReader {
  readonly framing: Framing;
  /** Takes the blocks, also when another thread has done the framing. */
  readonly chooser: EditionChooser;
  private readonly walker: RecordWalker;

  constructor(
    private readonly sink: FindingSink,
    options: AnalysisOptions = {},
  ) {
    const { edition, ref = DEFAULT_REF } = options;
    this.walker = new RecordWalker(sink, options.file, options.isAlwaysCareful);
    this.chooser = new EditionChooser(this.walker, edition && layoutOf(edition, ref), ref, !options.isLive);
    this.framing = new Framing(this.chooser, options);
  }

  get tally(): CaptureTally {
    return this.framing.tally;
  }

  get records(): number {
    return this.walker.records;
  }

  push(chunk: Uint8Array): void {
    this.framing.push(chunk);
  }

  skipAfterGzip(bytes: Uint8Array): void {
    this.framing.skipAfterGzip(bytes);
  }

  release(): void {
    this.framing.release();
    this.chooser.release();
    this.sink.release?.();
  }

  end(problem?: CaptureProblem): void {
    this.framing.end(problem);
    this.chooser.release();
  }

  summary(name: string, framing = this.framing.summary()): InputSummary {
    const blocks = new Map([...this.walker.blocks.entries()].filter(([, count]) => count > 0));
    const { unreadableServices } = this.walker;
    const unread = `${plural(unreadableServices, 'service record')} did not parse; \`decode --categories all --only-problems\` shows where`;
    return {
      ...framing,
      name,
      blocks,
      records: this.records,
      payloadBytes: this.walker.bytes,
      notes: [...framing.notes, ...this.chooser.advice(), ...(unreadableServices > 0 ? [unread] : [])],
    };
  }
}
