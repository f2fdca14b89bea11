/** GRE, and ERSPAN, in which mirror ports send a copy of the traffic. */

import { uint16 } from '../payload.js';
import { anyIp } from './ip.js';
import { ethernet, layerForEtherType } from './link.js';
import { type Layer, type Network, type Packet, skipHeader, stepOver } from './packet.js';
import { unknownLayer } from './unknown.js';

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

const [ETHERNET_FRAME, IP_FRAME] = [0, 2];

/** The last two bytes of the header give the type of the frame, and say whether a subheader comes first. */
function erspan3(packet: Packet, network: Network): Layer | undefined {
  const flags = uint16(packet.bytes, packet.start + 10);
  if (!skipHeader(packet, network, flags & 1 ? 20 : 12)) return undefined;
  const frameType = (flags >> 10) & 0x1f;
  if (frameType === ETHERNET_FRAME) return ethernet;
  return frameType === IP_FRAME ? anyIp : unknownLayer(`ERSPAN frame type ${frameType}`);
}
