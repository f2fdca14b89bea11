import type { Flow } from '../capture/flows.js';
import { LIMITS } from '../capture/limits.js';
import { type CaptureProblem, type CaptureTally, detach, emptySpan, type Span } from '../capture/payload.js';
import type { Problem } from '../codec/problems.js';
import { CATEGORY } from '../codec/structure.js';
import type { Block, BlockSink } from './block.js';
import { type Recogniser, USUAL_BLOCK_BYTES } from './recogniser.js';
import { StreamFramer } from './stream-framer.js';
import { placed } from './verdicts.js';

/** A TCP stream that shows no block in this many bytes is left alone, until a segment holds a whole one. */
const TRIAL_BYTES = 256 * 1024;
const TRIAL_FINDINGS = 4;

/** Holds back what a TCP stream gives until a real block shows that it is ASTERIX. */
class Trial implements BlockSink {
  private held: (() => void)[] = [];
  private otherBlocks = 0;

  constructor(
    private readonly sink: BlockSink,
    private readonly recogniser: Recogniser,
    public isProven: boolean,
    private readonly onProof: () => void,
  ) {
    if (isProven) onProof();
  }

  block(block: Block): void {
    if (this.isProven) {
      this.sink.block(block);
      return;
    }
    const { bytes, start, end } = block;
    const isCat021 = bytes[start] === CATEGORY;
    this.otherBlocks = isCat021 ? 0 : this.otherBlocks + 1;
    this.hold(() => this.sink.block(block));
    if (this.otherBlocks < TRIAL_FINDINGS - 1 && !(isCat021 && this.recogniser.isSound(bytes, start, end))) return;
    this.isProven = true;
    this.onProof();
    for (const handOn of this.held.splice(0)) handOn();
  }

  problem(span: Span, problem: Problem): void {
    this.otherBlocks = 0;
    if (this.isProven) this.sink.problem(span, problem);
    else if (span.end - span.start < USUAL_BLOCK_BYTES) {
      // A stream that starts in mid-block has less than a block before its first whole one.
      const copy = detach(span);
      const moved = { ...problem, start: problem.start - span.start, end: problem.end - span.start };
      this.hold(() => this.sink.problem(copy, moved));
    }
  }

  private hold(handOn: () => void): void {
    this.held = [...this.held.slice(1 - TRIAL_FINDINGS), handOn];
  }
}

interface Stream {
  sink: Trial;
  framer: StreamFramer | undefined;
  gap: CaptureProblem | undefined;
  isDormant: boolean;
}

/** The open streams of an input: its own, or one for each TCP flow. */
export class Streams {
  private readonly streams = new Map<Flow | undefined, Stream>();
  private bufferedBytes = 0;

  constructor(
    private readonly sink: BlockSink,
    private readonly recogniser: Recogniser,
    private readonly tally: CaptureTally,
    private readonly isForced: boolean,
    private readonly onAsterixFlow: (flow: Flow) => void,
  ) {}

  push(span: Span, sealed: boolean): void {
    const stream = this.streamOf(span.origin.flow);
    if (stream.isDormant && !this.recogniser.hasCleanBlock(span.bytes, span.start, span.end)) return;
    stream.framer ??= new StreamFramer(stream.sink, this.recogniser, stream.gap);
    this.bufferedBytes -= stream.framer.bufferedBytes;
    stream.framer.push(span, sealed);
    this.bufferedBytes += stream.framer.bufferedBytes;
    if (!span.origin.flow) return;
    stream.isDormant = !stream.sink.isProven && stream.framer.bufferedBytes > TRIAL_BYTES;
    if (stream.isDormant) this.close(stream, span);
    if (this.bufferedBytes > LIMITS.tcpBytes) {
      this.tally.notes.add('the limit on buffered TCP data was reached: unfinished blocks were given up');
      for (const other of this.streams.values()) this.close(other, emptySpan(0, span.origin));
    }
  }

  end(place: Span, gap?: CaptureProblem): void {
    const { flow } = place.origin;
    const stream = gap ? this.streamOf(flow) : this.streams.get(flow);
    if (!stream) return;
    if (gap && !stream.framer) stream.sink.problem(place, placed(place, gap));
    this.close(stream, place, gap);
    if (!gap) this.streams.delete(flow);
  }

  private close(stream: Stream, place: Span, gap?: CaptureProblem): void {
    this.bufferedBytes -= stream.framer?.bufferedBytes ?? 0;
    stream.framer?.end(place, gap);
    stream.framer = undefined;
    stream.gap = gap;
  }

  private streamOf(flow: Flow | undefined): Stream {
    let stream = this.streams.get(flow);
    if (!stream) {
      const sink = new Trial(
        this.sink,
        this.recogniser,
        !flow || this.isForced,
        () => flow && this.onAsterixFlow(flow),
      );
      stream = { sink, framer: undefined, gap: undefined, isDormant: false };
      this.streams.set(flow, stream);
    }
    return stream;
  }
}
