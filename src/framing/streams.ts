import type { Flow } from '../capture/flows.js';
import { LIMITS } from '../capture/limits.js';
import { type CaptureProblem, emptySpan, type PacketTest, type Span } from '../capture/payload.js';
import type { CaptureTally, SkipReason } from '../capture/tally.js';
import type { BlockSink } from './block.js';
import type { Recogniser } from './recogniser.js';
import { StreamFramer } from './stream-framer.js';
import { StreamTrial } from './stream-trial.js';
import { placed } from './verdicts.js';
import { type StreamWrapping, UNWRAPPED } from './wrapping/stream-wrapping.js';

/** A TCP stream that shows no block in this many bytes is left alone, until a segment holds a whole one. */
const TRIAL_BYTES = 256 * 1024;

const STRAY_DATA: SkipReason = { text: 'of TCP data that fits no place in its stream', kind: 'unread' };

interface Stream {
  trial: StreamTrial;
  framer: StreamFramer | undefined;
  wrapping: StreamWrapping;
  gap: CaptureProblem | undefined;
  isDormant: boolean;
}

/** The streams of an input: its own, or one for each TCP flow. */
export class Streams {
  /** What is known of a flow outlasts its connections, for as long as the flow is remembered. */
  private readonly byFlow = new WeakMap<Flow, Stream>();
  private own: Stream | undefined;
  private readonly open = new Set<Stream>();
  private bufferedBytes = 0;

  constructor(
    private readonly sink: BlockSink,
    private readonly recogniser: Recogniser,
    private readonly tally: CaptureTally,
    private readonly isForced: boolean,
    private readonly onAsterixFlow: (span: Span) => void,
  ) {}

  isAsterix(span: Span): boolean {
    return this.streamOf(span).trial.isProven;
  }

  countPacket(span: Span): void {
    this.streamOf(span).trial.countPacket(span.origin);
  }

  /** Gives the reason to skip the data for, unless it counts as skipped already, with its flow. */
  countStrayData(span: Span): SkipReason | undefined {
    const { trial } = this.streamOf(span);
    if (trial.isProven) trial.countData(span.end - span.start);
    return trial.isProven ? STRAY_DATA : undefined;
  }

  push(span: Span, sealed: boolean): void {
    const stream = this.streamOf(span);
    const { flow } = span.origin;
    if (flow) stream.trial.countData(span.end - span.start);
    if (stream.isDormant && !this.recogniser.holdsCat021(span.bytes, span.start, span.end)) {
      stream.trial.drop(span.end - span.start);
      return;
    }
    const framer = stream.framer ?? this.openFramer(stream, flow);
    this.bufferedBytes -= framer.bufferedBytes;
    framer.push(span, sealed);
    this.bufferedBytes += framer.bufferedBytes;
    if (!flow) return;
    stream.isDormant = !stream.trial.isProven && framer.bufferedBytes > TRIAL_BYTES;
    if (stream.isDormant) this.close(stream, span);
    if (this.bufferedBytes > LIMITS.tcpBytes) {
      this.tally.note('the limit on buffered TCP data was reached: unfinished blocks were given up');
      for (const other of this.open) this.close(other, emptySpan(0, span.origin));
    }
  }

  holdsPacket(test: PacketTest): boolean {
    return [...this.open].some(({ framer, trial }) => framer?.holdsPacket(test) || trial.holdsPacket(test));
  }

  release(): void {
    for (const { framer } of this.open) {
      this.bufferedBytes -= framer?.bufferedBytes ?? 0;
      framer?.release();
      this.bufferedBytes += framer?.bufferedBytes ?? 0;
    }
  }

  end(place: Span, reason?: CaptureProblem): void {
    const stream = this.streamOf(place);
    // At a restart nothing is missing, so it explains no damage.
    const gap = reason?.code === 'tcp-restart' ? undefined : reason;
    const wasOpen = stream.framer !== undefined;
    this.close(stream, place, gap);
    if (reason && !(wasOpen && gap)) stream.trial.problem(place, placed(place, reason));
  }

  private openFramer(stream: Stream, flow: Flow | undefined): StreamFramer {
    stream.framer = new StreamFramer(stream.trial, this.recogniser, !flow, stream.gap);
    stream.framer.wrapping = stream.wrapping;
    this.open.add(stream);
    return stream.framer;
  }

  private close(stream: Stream, place: Span, gap?: CaptureProblem): void {
    this.bufferedBytes -= stream.framer?.bufferedBytes ?? 0;
    stream.framer?.end(place, gap);
    stream.wrapping = stream.framer?.wrapping ?? stream.wrapping;
    stream.framer = undefined;
    stream.gap = gap;
    this.open.delete(stream);
  }

  private streamOf(span: Span): Stream {
    const { flow } = span.origin;
    const known = flow ? this.byFlow.get(flow) : this.own;
    if (known) return known;
    const trial = new StreamTrial(this.sink, this.recogniser, this.tally, !flow || this.isForced, this.onAsterixFlow);
    const stream = { trial, framer: undefined, wrapping: UNWRAPPED, gap: undefined, isDormant: false };
    if (flow) this.byFlow.set(flow, stream);
    else this.own = stream;
    if (flow && this.isForced) this.onAsterixFlow(span);
    return stream;
  }
}
