/** GRE, and ERSPAN, in which mirror ports send a copy of the traffic. */

import { uint16 } from '../payload.js';
import { ethernet, layerForEtherType } from './link.js';
import { type Layer, type Network, type Packet, skipHeader, stepOver } from './packet.js';

const [HAS_CHECKSUM, HAS_KEY, HAS_SEQUENCE] = [0x80, 0x20, 0x10];
const [ERSPAN_1_OR_2, ERSPAN_3] = [0x88be, 0x22eb];

export function gre(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  const options = [HAS_CHECKSUM, HAS_KEY, HAS_SEQUENCE].filter((flag) => bytes[start] & flag);
  if (!skipHeader(packet, network, 4 + 4 * options.length)) return undefined;
  const protocol = uint16(bytes, start + 2);
  // ERSPAN type I has no header of its own, and is known by having no sequence number.
  if (protocol === ERSPAN_1_OR_2) return options.includes(HAS_SEQUENCE) ? stepOver(8, ethernet) : ethernet;
  if (protocol === ERSPAN_3) return erspan3;
  return layerForEtherType(protocol);
}

function erspan3(packet: Packet, network: Network): Layer | undefined {
  const hasSubheader = packet.bytes[packet.start + 11] & 1;
  return skipHeader(packet, network, hasSubheader ? 20 : 12) ? ethernet : undefined;
}
