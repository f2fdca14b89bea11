import { subspan, uint16, uint32 } from '../payload.js';
import { endAt, joinFlow, type Layer, type Network, type Packet, skipHeader } from './packet.js';
import { tunnelIn } from './udp-tunnels.js';

/** The checksum is not tested: with offloading it is wrong in healthy captures. */
export function udp(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  if (!skipHeader(packet, network, 8)) return undefined;
  const length = uint16(bytes, start + 4);
  if (length >= 8) endAt(packet, start + length, 'UDP');
  const srcPort = uint16(bytes, start);
  const dstPort = uint16(bytes, start + 2);
  const tunnel = tunnelIn(packet, srcPort, dstPort);
  if (tunnel) return tunnel;
  joinFlow(packet, network, 'udp', srcPort, dstPort);
  network.sink.datagram(subspan(packet, packet.start, packet.end), packet.cut);
  return undefined;
}

export function tcp(packet: Packet, network: Network): undefined {
  const { bytes, start } = packet;
  if (!skipHeader(packet, network, Math.max(20, (bytes[start + 12] >> 4) * 4))) return;
  const flow = joinFlow(packet, network, 'tcp', uint16(bytes, start), uint16(bytes, start + 2));
  network.sink.segment(packet);
  network.tcp.add(flow, packet, uint32(bytes, start + 4), bytes[start + 13]);
}
