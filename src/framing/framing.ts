import { CaptureReader } from '../capture/capture-reader.js';
import type { Protocol } from '../capture/flows.js';
import type { InputFormat } from '../capture/formats/detect.js';
import { type CaptureProblem, CaptureTally, type ChunkReader, type Span } from '../capture/payload.js';
import { DEFAULT_REF, type Edition, layoutOf, type RefEdition } from '../codec/editions.js';
import { distinctLayouts } from '../codec/fit.js';
import type { BlockSink } from './block.js';
import { FlowSorter } from './flow-sorter.js';
import { Recogniser } from './recogniser.js';

export interface FramingOptions {
  /** Found from the data if left out. */
  edition?: Edition;
  ref?: RefEdition;
  inputFormat?: InputFormat;
  ports?: readonly number[];
  hosts?: readonly string[];
  /** Datagrams come from a socket: all are ASTERIX, and none waits for look-ahead. */
  isLive?: boolean;
}

/** Plain data, so that it can come from another thread. */
export interface FramingSummary {
  format: string;
  bytes: number;
  packets: number;
  flows: number;
  asterixFlows: { protocol: Protocol; src: string; dst: string }[];
  /** Packets that were not looked into, by reason. */
  skipped: Map<string, number>;
  notes: string[];
}

/** Takes the whole of an input. `end` is told why, if the input ended early. */
export interface InputReader extends ChunkReader {
  readonly tally: CaptureTally;
  end(problem?: CaptureProblem): void;
}

/** The first half of the way: from the bytes of an input to its blocks and damage. */
export class Framing implements InputReader {
  readonly tally = new CaptureTally();
  isEnded = false;
  private readonly reader: CaptureReader;
  private readonly sorter: FlowSorter;

  constructor(
    sink: BlockSink,
    { edition, ref = DEFAULT_REF, inputFormat, ports, hosts, isLive = false }: FramingOptions,
  ) {
    const recogniser = new Recogniser([
      ...new Set([...(edition ? [layoutOf(edition, ref)] : []), ...distinctLayouts(ref)]),
    ]);
    this.sorter = new FlowSorter(sink, recogniser, this.tally, {
      ports,
      hosts,
      isForced: isLive || Boolean(ports ?? hosts),
    });
    this.reader = new CaptureReader(this.sorter, this.tally, inputFormat);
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
  }

  end(problem?: CaptureProblem): void {
    this.isEnded = true;
    this.reader.end(problem);
    this.sorter.release();
  }

  summary(): FramingSummary {
    const { format, bytes, packets, flows, skipped, notes } = this.tally;
    const asterixFlows = [...this.sorter.asterixFlows].map(({ protocol, src, dst }) => ({ protocol, src, dst }));
    return { format, bytes, packets, flows, asterixFlows, skipped, notes: [...notes] };
  }
}
