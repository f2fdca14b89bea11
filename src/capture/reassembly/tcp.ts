/** Turns the segments of each TCP flow into its bytes, in order and once each. */

import type { Flow } from '../flows.js';
import type { Packet } from '../layers/packet.js';
import { LIMITS } from '../limits.js';
import {
  type CaptureProblem,
  createSpan,
  detach,
  emptySpan,
  type Origin,
  offsetAt,
  type PacketTest,
  type PayloadSink,
  type Span,
} from '../payload.js';
import { distance, History } from './tcp-history.js';

const [FIN, SYN, RST] = [1, 2, 4];

/** Without a SYN, this many segments are gathered to see which comes first. */
const SEGMENTS_TO_FIND_START = 4;

/** So many in a row, with none of the old connection between them, are a new connection. */
const STRAYS_FOR_RESTART = 4;

interface Segment {
  sequence: number;
  span: Span;
  cut: CaptureProblem | undefined;
  missing: number;
  closes: boolean;
}

interface Stream {
  initial: number | undefined;
  /** The sequence number that is due. */
  next: number | undefined;
  /** Segments that came early, in order. */
  waiting: Segment[];
  /** Segments that do not fit the connection, and may be the start of a new one. */
  strays: Segment[];
  history: History;
  isClosed: boolean;
  /** The latest packet that gave bytes so far: the one that completes a record. */
  latest: Origin;
}

function createStream(latest: Origin, initial?: number): Stream {
  const next = initial === undefined ? undefined : (initial + 1) | 0;
  return { initial, next, waiting: [], strays: [], history: new History(), isClosed: false, latest };
}

export class TcpStreams {
  private readonly streams = new Map<Flow, Stream>();
  private heldBytes = 0;

  constructor(private readonly sink: PayloadSink) {}

  add(flow: Flow, packet: Packet, sequence: number, flags: number): void {
    const { cut, missing, origin } = packet;
    if (flags & SYN && this.streams.get(flow)?.initial !== sequence) {
      this.forget(flow);
      this.streams.set(flow, createStream(origin, sequence));
    }
    const known = this.streams.get(flow);
    if (flags & RST && known) known.isClosed = true;
    if (flags & RST || (packet.start === packet.end && !cut && !(flags & FIN))) return;
    const stream = known ?? createStream(origin);
    this.streams.set(flow, stream);

    const span = detach(packet);
    const segment = {
      sequence: (sequence + (flags & SYN ? 1 : 0)) | 0,
      span,
      cut,
      missing,
      closes: (flags & FIN) !== 0,
    };
    this.heldBytes += span.end;
    if (this.isStray(stream, segment)) {
      stream.strays.push(segment);
      if (stream.strays.length >= STRAYS_FOR_RESTART) this.restart(stream);
    } else {
      if (span.end > 0 && distance(stream.next ?? 0, segment.sequence) + span.end > 0) this.dropStrays(stream);
      this.enqueue(stream, segment);
    }
    if (this.heldBytes > LIMITS.tcpBytes) this.makeRoom();
  }

  release(): void {
    for (const stream of this.streams.values()) {
      if (stream.strays.length > 0) this.restart(stream);
      if (stream.next === undefined && stream.waiting.length > 0) this.skipGap(stream);
    }
  }

  holdsPacket(test: PacketTest): boolean {
    return [...this.streams.values()].some(({ waiting, strays }) =>
      [...waiting, ...strays].some(({ span }) => test(span.origin.packet)),
    );
  }

  forget(flow: Flow): void {
    const stream = this.streams.get(flow);
    if (!stream) return;
    this.drain(stream);
    this.sink.streamEnd(emptySpan(0, stream.latest));
    this.streams.delete(flow);
  }

  end(): void {
    for (const flow of this.streams.keys()) this.forget(flow);
  }

  /** History goes first, as giving up a wait can report a gap that is none. */
  private makeRoom(): void {
    for (const { history } of this.streams.values()) {
      this.heldBytes -= history.heldBytes;
      history.forgetRecent();
    }
    if (this.heldBytes > LIMITS.tcpBytes / 2) for (const stream of this.streams.values()) this.drain(stream);
  }

  /** Whether a segment cannot belong to the connection so far. */
  private isStray(stream: Stream, { sequence, span }: Segment): boolean {
    const last = stream.strays.at(-1);
    if (last && sequence === ((last.sequence + last.span.end) | 0) && sequence !== stream.next) return true;
    const reference = stream.next ?? stream.waiting[0]?.sequence ?? sequence;
    const ahead = distance(reference, sequence);
    if (Math.abs(ahead) > LIMITS.tcpJumpBytes) return span.end > 0;
    if (stream.next === undefined) return false;
    if (ahead < 0) return stream.history.contradicts(sequence, span.bytes, reference);
    return stream.isClosed && ahead > 0 && span.end > 0;
  }

  /** The old connection went on, so they were no new one. */
  private dropStrays(stream: Stream): void {
    for (const { span } of stream.strays.splice(0)) {
      this.heldBytes -= span.end;
      this.sink.strayTcpData(span);
    }
  }

  private restart(stream: Stream): void {
    const strays = stream.strays.splice(0);
    this.drain(stream);
    const [{ sequence, span }] = strays;
    const message = `the TCP sequence numbers start anew at ${sequence >>> 0}, with no SYN in the capture; it is read as a new connection`;
    this.sink.streamEnd(emptySpan(offsetAt(span, 0), span.origin), { code: 'tcp-restart', message });
    Object.assign(stream, createStream(stream.latest));
    for (const segment of strays) this.enqueue(stream, segment);
  }

  private enqueue(stream: Stream, segment: Segment): void {
    const { waiting } = stream;
    waiting.splice(waiting.findLastIndex((other) => distance(other.sequence, segment.sequence) >= 0) + 1, 0, segment);
    if (waiting.length >= SEGMENTS_TO_FIND_START) stream.next ??= waiting[0].sequence;
    this.deliverDue(stream);
    const isOverdue = (): boolean =>
      segment.span.origin.seconds - waiting[0].span.origin.seconds > LIMITS.tcpGapSeconds;
    while (waiting.length > LIMITS.tcpSegmentsPerFlow || (waiting.length > 0 && isOverdue())) this.skipGap(stream);
  }

  private drain(stream: Stream): void {
    if (stream.strays.length > 0) this.restart(stream);
    while (stream.waiting.length > 0) this.skipGap(stream);
    this.heldBytes -= stream.history.heldBytes;
    stream.history.forgetRecent();
  }

  private skipGap(stream: Stream): void {
    const { sequence, span } = stream.waiting[0];
    if (stream.next !== undefined) {
      const message = `${distance(stream.next, sequence)} bytes of the TCP stream are missing, from sequence number ${stream.next >>> 0}`;
      this.sink.streamEnd(emptySpan(offsetAt(span, 0), span.origin), { code: 'tcp-gap', message });
    }
    stream.next = sequence;
    this.deliverDue(stream);
  }

  private deliverDue(stream: Stream): void {
    const { waiting } = stream;
    while (stream.next !== undefined && waiting.length > 0 && distance(waiting[0].sequence, stream.next) >= 0) {
      const [{ sequence, span, cut, missing, closes }] = waiting.splice(0, 1);
      this.heldBytes -= span.end;
      const seen = distance(sequence, stream.next);
      const size = span.end + missing + (closes ? 1 : 0);
      if (seen >= size) continue;
      stream.next = (sequence + size) | 0;
      stream.isClosed ||= closes;
      this.heldBytes -= stream.history.heldBytes;
      stream.history.add(sequence, span.bytes);
      this.heldBytes += stream.history.heldBytes;
      if (span.origin.packet > stream.latest.packet) stream.latest = span.origin;
      if (seen < span.end)
        this.sink.stream(createSpan(span.bytes, seen, span.end, span.shift, stream.latest, span.seams), true);
      if (cut || closes) this.sink.streamEnd(emptySpan(offsetAt(span, span.end), span.origin), cut);
    }
  }
}
