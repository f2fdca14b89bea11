import { NO_PORT } from '../flows.js';
import { subspan, uint16, uint32 } from '../payload.js';
import { anyIp } from './ip.js';
import { endsNear } from './ip-search.js';
import { endAt, type Layer, type Network, type Packet, skipHeader, skipping, stepOver } from './packet.js';
import { ciscoHdlc, pppOrCiscoHdlc, pppoe } from './serial.js';
import { backboneBridge, hsrOrVnTag, macsec, mpls, vlan } from './tags.js';
import { hex16, unknownLayer } from './unknown.js';

export const LINK_TYPE = { ethernet: 1, rawIp: 101, linuxCooked: 113 } as const;

const LONGEST_802_3_PAYLOAD = 1500;
const COOKED_LLC = 4;

const OTHER_ETHER_TYPES: Readonly<Record<number, string>> = {
  2054: 'ARP',
  32821: 'RARP',
  34825: 'LACP',
  34915: 'PPPoE discovery',
  34958: '802.1X',
  35020: 'LLDP',
  35063: 'PTP',
  35067: 'HSR or PRP supervision',
  36864: 'Ethernet loopback tests',
};

/** The numbers are those of tcpdump's list of link-layer header types. */
export function layerForLinkType(linkType: number): Layer {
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
    // Some versions of macOS write the number that is meant for private use.
    case 149:
    case 258:
      return pktap(unknownLinkType(linkType));
    case 9:
    case 50:
      return pppOrCiscoHdlc;
    case 51:
      return pppoe;
    case 104:
      return ciscoHdlc;
    // These two start with a byte that gives the direction.
    case 204:
      return stepOver(1, pppOrCiscoHdlc);
    case 205:
      return stepOver(1, ciscoHdlc);
    default:
      return unknownLinkType(linkType);
  }
}

function unknownLinkType(linkType: number): Layer {
  return unknownLayer(`unsupported link type ${linkType}`);
}

function readerOfEtherType(etherType: number): Layer | undefined {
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
    case 0x8864:
      return pppoe;
    case 0x880b:
      return pppOrCiscoHdlc;
    case 0x892f:
    case 0x8926:
      return hsrOrVnTag;
    case 0x88e7:
      return backboneBridge;
    case 0x88e5:
      return macsec;
    case 0x6558:
      return ethernet;
    default:
      return etherType in OTHER_ETHER_TYPES ? skipping(`of ${OTHER_ETHER_TYPES[etherType]}`, 'other') : undefined;
  }
}

export function isKnownEtherType(etherType: number): boolean {
  return readerOfEtherType(etherType) !== undefined;
}

export function layerForEtherType(etherType: number): Layer {
  return readerOfEtherType(etherType) ?? unknownLayer(`EtherType ${hex16(etherType)}`);
}

/** Whether the place of an Ethernet header's type holds one that we know, or a length that fits. */
export function isLikeEthernet(bytes: Uint8Array, start: number, end: number): boolean {
  const value = uint16(bytes, start + 12);
  return value > LONGEST_802_3_PAYLOAD ? isKnownEtherType(value) : value > 3 && endsNear(start + 14 + value, end);
}

export function ethernet(packet: Packet, network: Network): Layer | undefined {
  packet.addressesAt = packet.start;
  packet.addressesLength = 12;
  return skipHeader(packet, network, 14) ? afterTypeOrLength(packet) : undefined;
}

/** The two bytes before the payload are an EtherType, or in 802.3 its length. */
export function afterTypeOrLength(packet: Packet): Layer {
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

const SHORTEST_PKTAP_HEADER = 108;
const [PKTAP_NOTHING, PKTAP_PACKET] = [0, 1];

/** Apple's PKTAP starts with three little-endian words: its own length, what follows, and the link type of that. */
function pktap(otherwise: Layer): Layer {
  return (packet, network) => {
    const [length, follows, linkType] = [0, 4, 8].map((index) => uint32(packet.bytes, packet.start + index, true));
    if (length < SHORTEST_PKTAP_HEADER || follows > PKTAP_PACKET) return otherwise;
    if (!skipHeader(packet, network, length)) return undefined;
    return follows === PKTAP_NOTHING ? skipping('of PKTAP with no packet inside', 'other') : layerForLinkType(linkType);
  };
}

function afterCooked(protocol: number): Layer | undefined {
  return protocol === COOKED_LLC ? llc : layerForEtherType(protocol);
}
