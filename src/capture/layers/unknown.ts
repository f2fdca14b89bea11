import { anyIp } from './ip.js';
import { findIpPacket } from './ip-search.js';
import { type Layer, type Packet, skipping } from './packet.js';

/** Steps over the header that `name` stands for, if an IP packet is behind it. */
export function searchForIp(packet: Packet, name: () => string): Layer | undefined {
  const found = findIpPacket(packet.bytes, packet.start, packet.end);
  if (found === undefined) return undefined;
  packet.origin.unknownLayer ??= `${name()} (${found - packet.start} bytes)`;
  packet.start = found;
  return anyIp;
}

/** A layer that we do not know: most are a tag or a tunnel in front of IP. */
export function unknownLayer(name: string): Layer {
  return (packet) => searchForIp(packet, () => name) ?? skipping(`of ${name}`, 'unread');
}

export function hex16(value: number): string {
  return `0x${value.toString(16).padStart(4, '0')}`;
}
