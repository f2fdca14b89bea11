import { CaptureReader } from '../capture/capture-reader.js';
import type { Flow } from '../capture/flows.js';
import type { InputFormat } from '../capture/formats/detect.js';
import { CaptureTally, type ChunkReader, type Fault, type Span } from '../capture/payload.js';
import { DEFAULT_REF, type Edition, layoutOf, type RefEdition } from '../codec/editions.js';
import { EditionChooser } from './editions/chooser.js';
import { distinctLayouts } from './editions/fit.js';
import type { FindingSink } from './findings.js';
import { FlowSorter } from './framing/flow-sorter.js';
import { Recogniser } from './framing/recogniser.js';
import { RecordWalker } from './record-walker.js';

export interface AnalysisOptions {
  /** Found from the data if left out. */
  edition?: Edition;
  ref?: RefEdition;
  inputFormat?: InputFormat;
  ports?: readonly number[];
  hosts?: readonly string[];
  /** The name that findings carry. */
  file?: string;
  /** Datagrams come from a socket: all are ASTERIX, and none waits for look-ahead. */
  isLive?: boolean;
  isAlwaysCareful?: boolean;
}

/** What one input held. */
export interface InputSummary {
  name: string;
  format: string;
  bytes: number;
  packets: number;
  flows: number;
  asterixFlows: Flow[];
  /** Blocks by category. */
  blocks: Map<number, number>;
  records: number;
  /** Packets that were not looked into, by reason. */
  skipped: Map<string, number>;
  notes: string[];
}

/** The whole way from the bytes of one input to its findings. */
export class Analyser implements ChunkReader {
  readonly tally = new CaptureTally();
  private readonly reader: CaptureReader;
  private readonly sorter: FlowSorter;
  private readonly chooser: EditionChooser;
  private readonly walker: RecordWalker;

  constructor(sink: FindingSink, options: AnalysisOptions = {}) {
    const { edition, ref = DEFAULT_REF, ports, hosts, isLive = false } = options;
    const named = edition && layoutOf(edition, ref);
    const recogniser = new Recogniser([...new Set([...(named ? [named] : []), ...distinctLayouts(ref)])]);
    this.walker = new RecordWalker(sink, options.file, options.isAlwaysCareful);
    this.chooser = new EditionChooser(this.walker, named, ref, !isLive);
    this.sorter = new FlowSorter(this.chooser, recogniser, this.tally, {
      ports,
      hosts,
      isForced: isLive || Boolean(ports ?? hosts),
    });
    this.reader = new CaptureReader(this.sorter, this.tally, options.inputFormat);
  }

  get records(): number {
    return this.walker.records;
  }

  push(chunk: Uint8Array): void {
    this.reader.push(chunk);
  }

  /** A datagram from a socket, in place of chunks. */
  datagram(span: Span): void {
    this.sorter.datagram(span);
  }

  release(): void {
    this.reader.release();
    this.sorter.release();
    this.chooser.release();
  }

  end(fault?: Fault): void {
    this.reader.end(fault);
    this.sorter.release();
    this.chooser.release();
  }

  summary(name: string): InputSummary {
    const { format, bytes, packets, flows, skipped, notes } = this.tally;
    return {
      name,
      format,
      bytes,
      packets,
      flows,
      skipped,
      asterixFlows: [...this.sorter.asterixFlows],
      blocks: new Map([...this.walker.blocks.entries()].filter(([, count]) => count > 0)),
      records: this.records,
      notes: [...notes, ...this.chooser.advice()],
    };
  }
}
