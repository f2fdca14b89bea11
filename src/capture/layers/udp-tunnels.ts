/** Tunnels in UDP. ASTERIX may use any port, so each is known by its header as well. */

import { uint16, uint32 } from '../payload.js';
import { anyIp } from './ip.js';
import { ethernet, isKnownEtherType, layerForEtherType } from './link.js';
import { type Layer, type Network, type Packet, skipHeader, stepOver } from './packet.js';
import { searchForIp } from './unknown.js';

const VXLAN_PORTS = [4789, 8472];
const [GENEVE_PORT, GTP_U_PORT, TZSP_PORT] = [6081, 2152, 37008];
const CAT021 = 21;

/** The layer that the payload of a UDP packet starts with, unless it is a datagram for its flow. */
export function tunnelIn(packet: Packet, srcPort: number, dstPort: number): Layer | undefined {
  if (packet.bytes[packet.start] === CAT021 && dstPort !== GENEVE_PORT) return undefined;
  if (isVxlan(packet, dstPort)) return stepOver(8, ethernet);
  if (dstPort === GENEVE_PORT && isGeneve(packet)) return geneve;
  if ((dstPort === GTP_U_PORT || srcPort === GTP_U_PORT) && isGtpData(packet)) return gtpU;
  if (dstPort === TZSP_PORT && isTzsp(packet)) return tzsp;
  return searchForIp(packet, () => `a tunnel on UDP port ${dstPort}`);
}

/** RFC 7348. On another port it is known by its header, which as ASTERIX would be a block of length 0. */
function isVxlan({ bytes, start, end }: Packet, dstPort: number): boolean {
  if ((bytes[start] & 0x7f) !== 0x08 || end - start < 22) return false;
  if (VXLAN_PORTS.includes(dstPort)) return true;
  return uint32(bytes, start) === 0x08000000 && isKnownEtherType(uint16(bytes, start + 20));
}

/** RFC 8926: version 0 and the length of the options, flags, an EtherType, the network's number. */
function isGeneve({ bytes, start }: Packet): boolean {
  return bytes[start] >> 6 === 0 && [0x6558, 0x0800, 0x86dd].includes(uint16(bytes, start + 2));
}

function geneve(packet: Packet, network: Network): Layer | undefined {
  const { bytes, start } = packet;
  return skipHeader(packet, network, 8 + 4 * bytes[start]) ? layerForEtherType(uint16(bytes, start + 2)) : undefined;
}

/** 3GPP TS 29.281: version 1, and the message type of user data. */
function isGtpData({ bytes, start }: Packet): boolean {
  return bytes[start] >> 4 === 3 && bytes[start + 1] === 0xff;
}

const [HAS_OPTIONAL_FIELDS, HAS_EXTENSIONS] = [0x07, 0x04];

/** The last byte of the optional fields, and of each extension, is the type of the next extension, or 0. */
function gtpU({ bytes, start, end }: Packet): Layer {
  let length = bytes[start] & HAS_OPTIONAL_FIELDS ? 12 : 8;
  while (bytes[start] & HAS_EXTENSIONS && start + length < end && bytes[start + length - 1] !== 0)
    length += 4 * Math.max(1, bytes[start + length]);
  return stepOver(length, anyIp);
}

/** Version 1, a packet that was received or is to be sent, and Ethernet inside. */
function isTzsp({ bytes, start }: Packet): boolean {
  return bytes[start] === 1 && bytes[start + 1] <= 1 && uint16(bytes, start + 2) === 1;
}

const [PADDING_TAG, END_TAG] = [0, 1];

/** All other tags have a length. */
function tzsp({ bytes, start, end }: Packet): Layer {
  let tag = start + 4;
  while (tag + 1 < end && bytes[tag] !== END_TAG) tag += bytes[tag] === PADDING_TAG ? 1 : 2 + bytes[tag + 1];
  return stepOver(tag + 1 - start, ethernet);
}
