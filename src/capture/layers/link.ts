import { NO_PORT } from '../flows.js';
import { subspan, uint16 } from '../payload.js';
import { anyIp } from './ip.js';
import { endAt, type Layer, type Network, type Packet, skipHeader } from './packet.js';

export const LINK_TYPE = { ethernet: 1, rawIp: 101, linuxCooked: 113 } as const;

const LONGEST_802_3_PAYLOAD = 1500;
const COOKED_LLC = 4;

export function layerForLinkType(linkType: number): Layer | undefined {
  switch (linkType) {
    case LINK_TYPE.ethernet:
      return ethernet;
    case 0:
    case 108:
      return loopback;
    case 12:
    case 14:
    case LINK_TYPE.rawIp:
    case 228:
    case 229:
      return anyIp;
    case LINK_TYPE.linuxCooked:
      return linuxCooked;
    case 276:
      return linuxCooked2;
    default:
      return undefined;
  }
}

export function layerForEtherType(etherType: number): Layer | undefined {
  switch (etherType) {
    case 0x0800:
    case 0x86dd:
      return anyIp;
    case 0x8100:
    case 0x88a8:
    case 0x9100:
      return vlan;
    case 0x8847:
    case 0x8848:
      return mpls;
    default:
      return undefined;
  }
}

export function ethernet(packet: Packet, network: Network): Layer | undefined {
  packet.addressesAt = packet.start;
  packet.addressesLength = 12;
  return skipHeader(packet, network, 14) ? afterTypeOrLength(packet) : undefined;
}

function vlan(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 4) ? afterTypeOrLength(packet) : undefined;
}

function afterTypeOrLength(packet: Packet): Layer | undefined {
  const value = uint16(packet.bytes, packet.start - 2);
  if (value > LONGEST_802_3_PAYLOAD) return layerForEtherType(value);
  endAt(packet, packet.start + value, '802.3');
  return llc;
}

function llc(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start, addressesAt } = packet;
  if (uint16(bytes, start) === 0xaaaa) {
    return skipHeader(packet, network, 8) ? layerForEtherType(uint16(bytes, start + 6)) : undefined;
  }
  if (!skipHeader(packet, network, 3)) return undefined;
  // Ethernet has the destination first. Cooked captures keep no such pair.
  const addresses = new Uint8Array(12);
  if (packet.addressesLength === 12) {
    addresses.set(bytes.subarray(addressesAt + 6, addressesAt + 12));
    addresses.set(bytes.subarray(addressesAt, addressesAt + 6), 6);
  }
  packet.origin.flow = network.flows.find('llc', addresses, 0, 12, NO_PORT, NO_PORT);
  network.sink.datagram(subspan(packet, packet.start, packet.end), packet.cut);
  return undefined;
}

/** MPLS does not say what it carries: IP, or Ethernet with or without a control word. */
function mpls(packet: Packet, network: Network): Layer | undefined {
  if (!skipHeader(packet, network, 4)) return undefined;
  const { bytes, start } = packet;
  if (!(bytes[start - 2] & 1)) return mpls;
  if (bytes[start] >> 4 === 4 || bytes[start] >> 4 === 6) return anyIp;
  const hasControlWord = bytes[start] >> 4 === 0 && layerForEtherType(uint16(bytes, start + 16)) !== undefined;
  return skipHeader(packet, network, hasControlWord ? 4 : 0) ? ethernet : undefined;
}

/** The address family differs between systems and in byte order; the IP version says the same. */
function loopback(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 4) ? anyIp : undefined;
}

function linuxCooked(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 16) ? afterCooked(uint16(packet.bytes, packet.start - 2)) : undefined;
}

function linuxCooked2(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 20) ? afterCooked(uint16(packet.bytes, packet.start - 20)) : undefined;
}

function afterCooked(protocol: number): Layer | undefined {
  return protocol === COOKED_LLC ? llc : layerForEtherType(protocol);
}
