import type { Flow, FlowTable, Protocol } from '../flows.js';
import type { CaptureProblem, CaptureTally, PayloadSink, Span } from '../payload.js';
import type { Fragments } from '../reassembly/fragments.js';
import type { TcpStreams } from '../reassembly/tcp.js';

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
  readonly tally: CaptureTally;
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
    network.tally.skip(packet.snapped ? 'cut by the snap length inside its headers' : 'too short for its headers');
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
