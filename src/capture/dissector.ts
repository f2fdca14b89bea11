import { FlowTable, NO_PORT } from './flows.js';
import { layerForProtocol, UDP } from './layers/ip.js';
import { layerForLinkType } from './layers/link.js';
import { createPacket, joinFlow, type Layer, type Network, type Packet } from './layers/packet.js';
import { LIMITS } from './limits.js';
import { type CaptureTally, type PayloadSink, type Span, subspan } from './payload.js';
import { Fragments } from './reassembly/fragments.js';
import { TcpStreams } from './reassembly/tcp.js';

/** Takes captured packets through their layers, and hands on datagrams and TCP data. */
export class Dissector implements Network {
  readonly flows: FlowTable;
  readonly fragments: Fragments;
  readonly tcp: TcpStreams;

  constructor(
    readonly sink: PayloadSink,
    readonly tally: CaptureTally,
  ) {
    this.tcp = new TcpStreams(sink);
    this.flows = new FlowTable(tally, (flow) => this.tcp.forget(flow));
    this.fragments = new Fragments(tally, (packet, protocol, hasHeader) => {
      if (hasHeader) this.unwrap(packet, layerForProtocol(protocol));
      else if (protocol === UDP) {
        joinFlow(packet, this, 'udp', NO_PORT, NO_PORT);
        sink.datagram(subspan(packet, packet.start, packet.end), packet.cut);
      }
    });
  }

  packet(span: Span, linkType: number, snapped: boolean): void {
    this.fragments.expire(span.origin.seconds);
    const layer = layerForLinkType(linkType);
    if (layer) this.unwrap(createPacket(span, snapped), layer);
    else this.tally.skip(`of unsupported link type ${linkType}`);
  }

  release(): void {
    this.tcp.release();
  }

  end(): void {
    this.fragments.end();
    this.tcp.end();
  }

  private unwrap(packet: Packet, first: Layer | undefined): void {
    let layer = first;
    while (layer && packet.depth++ < LIMITS.layers) layer = layer(packet, this);
    if (layer) this.tally.skip(`past the limit of ${LIMITS.layers} nested headers`);
  }
}
