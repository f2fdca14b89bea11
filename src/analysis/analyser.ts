import type { Fault } from '../capture/payload.js';
import { DEFAULT_REF, layoutOf } from '../codec/editions.js';
import { EditionChooser } from './editions/chooser.js';
import type { FindingSink } from './findings.js';
import { Framing, type FramingOptions, type FramingSummary } from './framing/framing.js';
import { RecordWalker } from './record-walker.js';

export interface AnalysisOptions extends FramingOptions {
  /** The name that findings carry. */
  file?: string;
  /** For the tests that hold the two paths equal. */
  isAlwaysCareful?: boolean;
}

/** What one input held. */
export interface InputSummary extends FramingSummary {
  name: string;
  /** Blocks by category. */
  blocks: Map<number, number>;
  records: number;
}

/** The whole way from the bytes of one input to its findings. */
export class Analyser extends Framing {
  /** Takes the blocks, also when another thread has done the framing. */
  readonly chooser: EditionChooser;
  private readonly walker: RecordWalker;

  constructor(sink: FindingSink, options: AnalysisOptions = {}) {
    const { edition, ref = DEFAULT_REF } = options;
    const walker = new RecordWalker(sink, options.file, options.isAlwaysCareful);
    const chooser = new EditionChooser(walker, edition && layoutOf(edition, ref), ref, !options.isLive);
    super(chooser, options);
    this.walker = walker;
    this.chooser = chooser;
  }

  get records(): number {
    return this.walker.records;
  }

  override release(): void {
    super.release();
    this.chooser.release();
  }

  override end(fault?: Fault): void {
    super.end(fault);
    this.chooser.release();
  }

  summary(name: string, framing = this.framingSummary()): InputSummary {
    const blocks = new Map([...this.walker.blocks.entries()].filter(([, count]) => count > 0));
    return { ...framing, name, blocks, records: this.records, notes: [...framing.notes, ...this.chooser.advice()] };
  }
}
