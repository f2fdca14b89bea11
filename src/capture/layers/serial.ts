/** The layers of leased lines and DSL. */

import { uint16 } from '../payload.js';
import { anyIp } from './ip.js';
import { layerForEtherType } from './link.js';
import { type Layer, type Network, type Packet, skipHeader, skipping, stepOver } from './packet.js';
import { mpls } from './tags.js';
import { hex16, unknownLayer } from './unknown.js';

const [CISCO_UNICAST, CISCO_BROADCAST] = [0x0f, 0x8f];
const ADDRESS_AND_CONTROL = 0xff03;
/** From here on, protocols only control the link. */
const FIRST_CONTROL_PROTOCOL = 0x8000;

/** RFC 2516: version and type, code, session, length. */
export function pppoe(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 6) ? ppp : undefined;
}

/** Address, control and an EtherType. */
export function ciscoHdlc(packet: Packet, network: Network): Layer | undefined {
  return skipHeader(packet, network, 4) ? layerForEtherType(uint16(packet.bytes, packet.start - 2)) : undefined;
}

/** Captures of a serial line use one link type for both. PPP may leave out the address and control of RFC 1662. */
export function pppOrCiscoHdlc({ bytes, start }: Packet): Layer {
  if (bytes[start] === CISCO_UNICAST || bytes[start] === CISCO_BROADCAST) return ciscoHdlc;
  return uint16(bytes, start) === ADDRESS_AND_CONTROL ? stepOver(2, ppp) : ppp;
}

/** RFC 1661: the protocol, in one byte if that is odd. */
function ppp(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  const isShort = (bytes[start] & 1) === 1;
  if (!skipHeader(packet, network, isShort ? 1 : 2)) return undefined;
  const protocol = isShort ? bytes[start] : uint16(bytes, start);
  if (protocol === 0x21 || protocol === 0x57) return anyIp;
  if (protocol === 0x281) return mpls;
  if (protocol >= FIRST_CONTROL_PROTOCOL) return skipping('of PPP link control', 'other');
  return unknownLayer(`PPP protocol ${hex16(protocol)}`);
}
