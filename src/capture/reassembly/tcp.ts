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
  type PayloadSink,
  type Span,
} from '../payload.js';

const [FIN, SYN, RST] = [1, 2, 4];

/** Without a SYN, this many segments are gathered to see which comes first. */
const SEGMENTS_TO_FIND_START = 4;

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
  /** The latest packet that gave bytes so far: the one that completes a record. */
  latest: Origin;
}

/** The distance between sequence numbers, right across their wrap. */
function distance(from: number, to: number): number {
  return (to - from) | 0;
}

export class TcpStreams {
  private readonly streams = new Map<Flow, Stream>();
  private heldBytes = 0;

  constructor(private readonly sink: PayloadSink) {}

  add(flow: Flow, packet: Packet, sequence: number, flags: number): void {
    if (flags & SYN && this.streams.get(flow)?.initial !== sequence) {
      this.forget(flow);
      this.streams.set(flow, { initial: sequence, next: (sequence + 1) | 0, waiting: [], latest: packet.origin });
    }
    const { cut, missing, origin } = packet;
    if (flags & RST || (packet.start === packet.end && !cut && !(flags & FIN))) return;
    const stream = this.streams.get(flow) ?? { initial: undefined, next: undefined, waiting: [], latest: origin };
    this.streams.set(flow, stream);

    const segment = {
      sequence: (sequence + (flags & SYN ? 1 : 0)) | 0,
      span: detach(packet),
      cut,
      missing,
      closes: (flags & FIN) !== 0,
    };
    const { waiting } = stream;
    waiting.splice(waiting.findLastIndex((other) => distance(other.sequence, segment.sequence) >= 0) + 1, 0, segment);
    this.heldBytes += segment.span.end;
    if (waiting.length >= SEGMENTS_TO_FIND_START) stream.next ??= waiting[0].sequence;
    this.deliverDue(stream);

    const overdue = (): boolean => origin.seconds - waiting[0].span.origin.seconds > LIMITS.tcpGapSeconds;
    while (waiting.length > LIMITS.tcpSegmentsPerFlow || (waiting.length > 0 && overdue())) this.skipGap(stream);
    if (this.heldBytes > LIMITS.tcpBytes) for (const other of this.streams.values()) this.drain(other);
  }

  release(): void {
    for (const stream of this.streams.values()) {
      if (stream.next === undefined && stream.waiting.length > 0) this.skipGap(stream);
    }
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

  private drain(stream: Stream): void {
    while (stream.waiting.length > 0) this.skipGap(stream);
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
      if (span.origin.packet > stream.latest.packet) stream.latest = span.origin;
      if (seen < span.end)
        this.sink.stream(createSpan(span.bytes, seen, span.end, span.shift, stream.latest, span.seams), true);
      if (cut || closes) this.sink.streamEnd(emptySpan(offsetAt(span, span.end), span.origin), cut);
    }
  }
}
