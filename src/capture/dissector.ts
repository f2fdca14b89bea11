import { FlowTable, NO_PORT, UDP } from './flows.js';
import { layerForProtocol } from './layers/ip.js';
import { createPacket, joinFlow, type Layer, type Network, type Packet } from './layers/packet.js';
import { LIMITS } from './limits.js';
import { type CaptureProblem, captureTime, type PayloadSink, type Span, subspan } from './payload.js';
import { Fragments } from './reassembly/fragments.js';
import { TcpStreams } from './reassembly/tcp.js';
import type { CaptureTally } from './tally.js';

const NEIGHBOUR_SECONDS = 3600;

/** Takes captured packets through their layers, and hands on datagrams and TCP data. */
export class Dissector implements Network {
  readonly flows: FlowTable;
  readonly fragments: Fragments;
  readonly tcp: TcpStreams;
  private lastTime = Number.NaN;

  constructor(
    readonly sink: PayloadSink,
    readonly tally: CaptureTally,
  ) {
    this.tcp = new TcpStreams(sink);
    this.flows = new FlowTable(tally, (flow) => this.tcp.forget(flow));
    this.fragments = new Fragments(tally, (packet, protocol, hasHeader) => {
      if (hasHeader) this.unwrap(packet, layerForProtocol(protocol));
      else if (protocol !== UDP) sink.skip(packet, { text: 'of IP fragments whose first is missing', kind: 'unread' });
      else {
        joinFlow(packet, this, 'udp', NO_PORT, NO_PORT);
        sink.datagram(subspan(packet, packet.start, packet.end), packet.cut);
      }
    });
  }

  /** `cut` is given if the file ends inside the packet. */
  packet(span: Span, link: Layer, snapped: boolean, cut?: CaptureProblem): void {
    span.origin.packetCount = 1;
    span.origin.packetBytes = span.end - span.start;
    this.noteTime(captureTime(span.origin));
    this.fragments.expire(span.origin.seconds);
    const packet = createPacket(span, snapped);
    packet.cut = cut;
    this.unwrap(packet, link);
    // It is the last packet, and what waits must come before the word that the file ends.
    if (cut) this.end();
  }

  release(): void {
    this.tcp.release();
  }

  end(): void {
    this.fragments.end();
    this.tcp.end();
  }

  /** A lone time that is far from its neighbours' is taken for a slip. */
  private noteTime(time: number): void {
    const { captured } = this.tally;
    if (Math.abs(time - this.lastTime) < NEIGHBOUR_SECONDS) {
      captured.first = Math.min(captured.first, time, this.lastTime);
      captured.last = Math.max(captured.last, time);
    }
    this.lastTime = time;
  }

  private unwrap(packet: Packet, first: Layer | undefined): void {
    let layer = first;
    while (layer && packet.depth++ < LIMITS.layers) layer = layer(packet, this);
    if (layer) this.sink.skip(packet, { text: `past the limit of ${LIMITS.layers} nested headers`, kind: 'unread' });
  }
}
