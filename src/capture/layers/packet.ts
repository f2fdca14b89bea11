import type { Flow, FlowTable, Protocol } from '../flows.js';
import type { CaptureProblem, PayloadSink, Span } from '../payload.js';
import type { Fragments } from '../reassembly/fragments.js';
import type { TcpStreams } from '../reassembly/tcp.js';
import type { SkipReason } from '../tally.js';

/** A packet being unwrapped. Each layer narrows it to its own payload. */
export interface Packet extends Span {
  /** The capture has fewer bytes than were on the wire. */
  snapped: boolean;
  /** Why the bytes are fewer than a header promised. */
  cut: CaptureProblem | undefined;
  /** How many are missing at the end. */
  missing: number;
  /** Where the source and destination addresses are, side by side, and their joint length. */
  addressesAt: number;
  addressesLength: number;
  /** The layers unwrapped so far. */
  depth: number;
}

export interface Network {
  readonly sink: PayloadSink;
  readonly flows: FlowTable;
  readonly fragments: Fragments;
  readonly tcp: TcpStreams;
}

/** Reads one header and names the layer inside, if there is one to read. */
export type Layer = (packet: Packet, network: Network) => Layer | undefined;

export function createPacket({ bytes, start, end, shift, seams, origin }: Span, snapped: boolean): Packet {
  return {
    bytes,
    start,
    end,
    shift,
    seams,
    origin,
    snapped,
    cut: undefined,
    missing: 0,
    addressesAt: 0,
    addressesLength: 0,
    depth: 0,
  };
}

/** Steps over a header, or counts the packet as too short for it. */
export function skipHeader(packet: Packet, network: Network, length: number): boolean {
  if (packet.start + length > packet.end) {
    const text = packet.snapped ? 'cut by the snap length inside the headers' : 'too short for the headers';
    network.sink.skip(packet, { text, kind: 'unread' });
    return false;
  }
  packet.start += length;
  return true;
}

/** Ends the packet where a header says it does, which drops padding and an FCS, or notes what is missing. */
export function endAt(packet: Packet, end: number, header: string): void {
  packet.missing = Math.max(0, end - packet.end);
  if (packet.missing === 0) {
    packet.end = end;
    packet.cut = undefined;
  } else {
    packet.cut ??= packet.snapped
      ? {
          code: 'snap-length',
          message: `the capture's snap length cut the last ${packet.missing} bytes off the packet`,
        }
      : {
          code: 'packet-length',
          message: `the ${header} header counts ${packet.missing} bytes more than the packet has`,
        };
  }
}

/** The last layer of a packet that is not read on. */
export function skipping(text: string, kind: SkipReason['kind']): Layer {
  return (packet, network) => {
    network.sink.skip(packet, { text, kind });
    return undefined;
  };
}

/** A layer that is only a header of fixed length. */
export function stepOver(length: number, next: Layer): Layer {
  return (packet, network) => (skipHeader(packet, network, length) ? next : undefined);
}

export function joinFlow(packet: Packet, network: Network, protocol: Protocol, srcPort: number, dstPort: number): Flow {
  packet.origin.flow = network.flows.find(
    protocol,
    packet.bytes,
    packet.addressesAt,
    packet.addressesLength,
    srcPort,
    dstPort,
  );
  return packet.origin.flow;
}
