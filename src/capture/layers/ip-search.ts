/** Finds an IP packet behind a header that we do not know, by the lengths and checksum that it carries. */

import { internetChecksum } from '../checksum.js';
import { UDP } from '../flows.js';
import { uint16 } from '../payload.js';
import { isKnownProtocol } from './ip.js';

/** Tags and tunnel headers, with an Ethernet header inside, are shorter than this. */
const LONGEST_HEADER = 128;
/** Padding, a frame check and a MACsec or PRP trailer together are shorter than this. */
const LONGEST_TRAILER = 48;

export function findIpPacket(bytes: Uint8Array, start: number, end: number): number | undefined {
  for (let index = start; index <= start + LONGEST_HEADER && index + 28 <= end; index++)
    if (isIpPacket(bytes, index, end)) return index;
  return undefined;
}

export function isIpPacket(bytes: Uint8Array, start: number, end: number): boolean {
  const version = bytes[start] >> 4;
  return version === 4 ? isIpv4(bytes, start, end) : version === 6 && isIpv6(bytes, start, end);
}

export function endsNear(packetEnd: number, end: number): boolean {
  return packetEnd <= end && end - packetEnd <= LONGEST_TRAILER;
}

function isIpv4(bytes: Uint8Array, start: number, end: number): boolean {
  const payload = start + 4 * (bytes[start] & 0x0f);
  const packetEnd = start + uint16(bytes, start + 2);
  if (payload < start + 20 || packetEnd <= payload || !endsNear(packetEnd, end)) return false;
  if (internetChecksum(bytes, start, payload, 0) === 0) return true;
  // With offloading, the checksum is left 0. Then a second thing must agree.
  const protocol = bytes[start + 9];
  if (protocol === UDP && uint16(bytes, payload + 4) === packetEnd - payload) return true;
  return uint16(bytes, start + 10) === 0 && bytes[start] === 0x45 && isKnownProtocol(protocol);
}

function isIpv6(bytes: Uint8Array, start: number, end: number): boolean {
  const length = uint16(bytes, start + 4);
  if (length < 8 || !endsNear(start + 40 + length, end)) return false;
  const protocol = bytes[start + 6];
  if (protocol === UDP) return uint16(bytes, start + 44) === length;
  // There is no checksum, so the sender's address must be one that exists: global, local, or the loopback.
  const first = uint16(bytes, start + 8);
  const isAddress = first >> 13 === 1 || first >> 10 === 0x3f || uint16(bytes, start + 22) + first === 1;
  const isExact = start + 40 + length === end || start + 44 + length === end;
  return isAddress && isExact && isKnownProtocol(protocol);
}
