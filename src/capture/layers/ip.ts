import { TCP, UDP } from '../flows.js';
import { uint16, uint32 } from '../payload.js';
import { endAt, type Layer, type Network, type Packet, skipHeader, skipping } from './packet.js';
import { tcp, udp } from './transport.js';
import { gre } from './tunnels.js';
import { unknownLayer } from './unknown.js';

const FRAGMENT_HEADER = 44;
const AUTHENTICATION_HEADER = 51;

const OTHER_PROTOCOLS: Readonly<Record<number, string>> = {
  2: 'IGMP',
  59: 'IPv6 with no payload',
  89: 'OSPF',
  103: 'PIM',
  112: 'VRRP',
};
const [ICMP, ICMP_V6, ENCRYPTED] = [1, 58, 50];

function readerOfProtocol(protocol: number): Layer | undefined {
  switch (protocol) {
    case UDP:
      return udp;
    case TCP:
      return tcp;
    case 4:
    case 41:
      return anyIp;
    case 47:
      return gre;
    case 0:
    case 43:
    case 60:
      return extensionHeader;
    case FRAGMENT_HEADER:
      return fragmentHeader;
    case AUTHENTICATION_HEADER:
      return authenticationHeader;
    case ICMP:
    case ICMP_V6:
      // An error message quotes the datagram that caused it, which is in the capture already.
      return skipping('of ICMP', 'unwanted');
    case ENCRYPTED:
      return skipping('of IPsec, which is encrypted', 'unread');
    default:
      return protocol in OTHER_PROTOCOLS ? skipping(`of ${OTHER_PROTOCOLS[protocol]}`, 'other') : undefined;
  }
}

export function isKnownProtocol(protocol: number): boolean {
  return readerOfProtocol(protocol) !== undefined;
}

export function layerForProtocol(protocol: number): Layer {
  return readerOfProtocol(protocol) ?? unknownLayer(`IP protocol ${protocol}`);
}

export function anyIp(packet: Packet, network: Network): Layer | undefined {
  const version = packet.bytes[packet.start] >> 4;
  if (version === 4) return ipv4(packet, network);
  return version === 6 ? ipv6(packet, network) : skipping('with no IP header where one should be', 'unread');
}

function ipv4(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  const headerLength = Math.max(20, (bytes[start] & 0x0f) * 4);
  if (!skipHeader(packet, network, headerLength)) return undefined;
  // Segmentation offload leaves the total length 0.
  const totalLength = uint16(bytes, start + 2);
  if (totalLength >= headerLength) endAt(packet, start + totalLength, 'IP');
  packet.addressesAt = start + 12;
  packet.addressesLength = 8;
  const protocol = bytes[start + 9];
  const fragment = uint16(bytes, start + 6) & 0x3fff;
  if (fragment === 0) return layerForProtocol(protocol);
  network.fragments.add(packet, {
    id: uint16(bytes, start + 4),
    protocol,
    position: (fragment & 0x1fff) * 8,
    more: fragment >= 0x2000,
  });
  return undefined;
}

function ipv6(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  if (!skipHeader(packet, network, 40)) return undefined;
  const payloadLength = uint16(bytes, start + 4);
  if (payloadLength > 0) endAt(packet, packet.start + payloadLength, 'IP');
  packet.addressesAt = start + 8;
  packet.addressesLength = 32;
  return layerForProtocol(bytes[start + 6]);
}

function extensionHeader(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  return skipHeader(packet, network, 8 + (bytes[start + 1] << 3)) ? layerForProtocol(bytes[start]) : undefined;
}

function authenticationHeader(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  return skipHeader(packet, network, 8 + (bytes[start + 1] << 2)) ? layerForProtocol(bytes[start]) : undefined;
}

function fragmentHeader(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  if (!skipHeader(packet, network, 8)) return undefined;
  const field = uint16(bytes, start + 2);
  network.fragments.add(packet, {
    id: uint32(bytes, start + 4),
    protocol: bytes[start],
    position: field & 0xfff8,
    more: (field & 1) === 1,
  });
  return undefined;
}
