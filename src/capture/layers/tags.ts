/** The tags that switches put between an Ethernet header and its payload. */

import { uint16 } from '../payload.js';
import { anyIp } from './ip.js';
import { isIpPacket } from './ip-search.js';
import { afterTypeOrLength, ethernet, isLikeEthernet, layerForEtherType } from './link.js';
import { type Layer, type Network, type Packet, skipHeader, skipping } from './packet.js';

/** IEEE 802.1Q: priority and VLAN, then the next type. */
export function vlan(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 4) ? afterTypeOrLength : undefined;
}

/** HSR (IEC 62439-3) has path, size and sequence number; Cisco's VN-Tag has two interfaces. Then the next type. */
export function hsrOrVnTag(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 6) ? afterTypeOrLength : undefined;
}

/** PBB (IEEE 802.1ah): flags and service, then the customer's whole frame. */
export function backboneBridge(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 4) ? ethernet : undefined;
}

const [HAS_CHANNEL, IS_ENCRYPTED] = [0x20, 0x08];

/** IEEE 802.1AE: flags, short length, packet number, perhaps a channel of 8 bytes, then the next type. */
export function macsec(packet: Packet, network: Network): Layer | undefined {
  const flags = packet.bytes[packet.start];
  if (flags & IS_ENCRYPTED) return skipping('of encrypted MACsec', 'unread');
  return skipHeader(packet, network, flags & HAS_CHANNEL ? 16 : 8) ? afterTypeOrLength : undefined;
}

/** MPLS does not say what it carries: IP, or Ethernet with or without a control word. */
export function mpls(packet: Packet, network: Network): Layer | undefined {
  if (!skipHeader(packet, network, 4)) return undefined;
  const { bytes, start, end } = packet;
  if (!(bytes[start - 2] & 1)) return mpls;
  const firstDigit = bytes[start] >> 4;
  // A hardware address may start like an IP header (RFC 4928), and an IP address may look like an EtherType.
  if (firstDigit === 4 || firstDigit === 6)
    return isLikeEthernet(bytes, start, end) && !isIpPacket(bytes, start, end) ? ethernet : anyIp;
  // A VLAN tag moves the EtherType by four bytes, just as a control word does.
  const isTagged = layerForEtherType(uint16(bytes, start + 12)) === vlan;
  const hasControlWord = firstDigit === 0 && !isTagged && isLikeEthernet(bytes, start + 4, end);
  return skipHeader(packet, network, hasControlWord ? 4 : 0) ? ethernet : undefined;
}
