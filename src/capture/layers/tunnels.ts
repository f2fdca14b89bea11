/** The wrappings in which mirror ports send a copy of the traffic. */

import { uint16, uint32 } from '../payload.js';
import { ethernet, layerForEtherType } from './link.js';
import { type Layer, type Network, type Packet, skipHeader } from './packet.js';

const [HAS_CHECKSUM, HAS_KEY, HAS_SEQUENCE] = [0x80, 0x20, 0x10];
const [BRIDGED_ETHERNET, ERSPAN_1_OR_2, ERSPAN_3] = [0x6558, 0x88be, 0x22eb];
const VXLAN_PORTS = [4789, 8472];

export function gre(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  const options = [HAS_CHECKSUM, HAS_KEY, HAS_SEQUENCE].filter((flag) => bytes[start] & flag);
  if (!skipHeader(packet, network, 4 + 4 * options.length)) return undefined;
  const protocol = uint16(bytes, start + 2);
  // ERSPAN type I has no header of its own, and is known by having no sequence number.
  if (protocol === ERSPAN_1_OR_2) return options.includes(HAS_SEQUENCE) ? eightBytesThenEthernet : ethernet;
  if (protocol === ERSPAN_3) return erspan3;
  return protocol === BRIDGED_ETHERNET ? ethernet : layerForEtherType(protocol);
}

function erspan3(packet: Packet, network: Network): Layer | undefined {
  const hasSubheader = packet.bytes[packet.start + 11] & 1;
  return skipHeader(packet, network, hasSubheader ? 20 : 12) ? ethernet : undefined;
}

function eightBytesThenEthernet(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 8) ? ethernet : undefined;
}

export const vxlan: Layer = eightBytesThenEthernet;

/** On another port it is known by its header, which as ASTERIX would be a block of length 0. */
export function isVxlan({ bytes, start, end }: Packet, dstPort: number): boolean {
  if ((bytes[start] & 0x7f) !== 0x08 || end - start < 22) return false;
  if (VXLAN_PORTS.includes(dstPort)) return true;
  return uint32(bytes, start) === 0x08000000 && layerForEtherType(uint16(bytes, start + 20)) !== undefined;
}
