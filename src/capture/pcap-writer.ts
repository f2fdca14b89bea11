/** Writes classic pcap: Ethernet, IP and UDP with right lengths and checksums. */
import { type Endpoint, isMulticast } from './addresses.js';
import { LINK_TYPE } from './layers/link.js';
import { LIMITS } from './limits.js';

/** The most that one UDP datagram can carry, over IPv4 as well. */
export const MAX_DATAGRAM_BYTES = 65507;

export interface Datagram {
  seconds: number;
  nanoseconds: number;
  src: Endpoint;
  dst: Endpoint;
  payload: Uint8Array;
}

/** For data that came without addresses: a documentation address, a private group and Wireshark's ASTERIX port. */
export const DEFAULT_SRC: Endpoint = { address: Uint8Array.of(192, 0, 2, 1), port: 8600 };
export const DEFAULT_DST: Endpoint = { address: Uint8Array.of(239, 0, 0, 21), port: 8600 };

export function pcapHeader(inNanoseconds: boolean): Uint8Array {
  const header = Buffer.alloc(24);
  header.writeUInt32LE(inNanoseconds ? 0xa1b23c4d : 0xa1b2c3d4, 0);
  header.writeUInt16LE(2, 4);
  header.writeUInt16LE(4, 6);
  header.writeUInt32LE(LIMITS.packetBytes, 16);
  header.writeUInt32LE(LINK_TYPE.ethernet, 20);
  return header;
}

export function pcapPacket({ seconds, nanoseconds, src, dst, payload }: Datagram, inNanoseconds: boolean): Uint8Array {
  const isIpv6 = dst.address.length === 16;
  const udpLength = 8 + payload.length;
  const [ethernet, ip, udp] = [16, 30, isIpv6 ? 70 : 50];
  const packet = Buffer.allocUnsafe(udp + udpLength).fill(0, 0, udp + 8);
  packet.writeUInt32LE(seconds >>> 0, 0);
  packet.writeUInt32LE(inNanoseconds ? nanoseconds : Math.floor(nanoseconds / 1000), 4);
  packet.writeUInt32LE(packet.length - ethernet, 8);
  packet.writeUInt32LE(packet.length - ethernet, 12);

  packet.set(hardwareAddress(dst.address), ethernet);
  packet.set([2, 0, 0, 0, 0, 1], ethernet + 6);
  packet.writeUInt16BE(isIpv6 ? 0x86dd : 0x0800, ethernet + 12);

  const addresses = udp - 2 * dst.address.length;
  packet.set(src.address, addresses);
  packet.set(dst.address, addresses + dst.address.length);
  if (isIpv6) packet.set([0x60, 0, 0, 0, udpLength >> 8, udpLength & 0xff, 17, 64], ip);
  else {
    // Link-local groups must have a TTL of 1.
    const ttl = dst.address[0] === 224 && dst.address[1] === 0 && dst.address[2] === 0 ? 1 : 64;
    packet.set([0x45, 0, (20 + udpLength) >> 8, (20 + udpLength) & 0xff, 0, 0, 0x40, 0, ttl, 17], ip);
    packet.writeUInt16BE(checksum(packet, ip, udp, 0), ip + 10);
  }

  packet.writeUInt16BE(src.port, udp);
  packet.writeUInt16BE(dst.port, udp + 2);
  packet.writeUInt16BE(udpLength, udp + 4);
  packet.set(payload, udp + 8);
  packet.writeUInt16BE(checksum(packet, addresses, packet.length, 17 + udpLength) || 0xffff, udp + 6);
  return packet;
}

function hardwareAddress(address: Uint8Array): number[] {
  if (!isMulticast(address)) return [2, 0, 0, 0, 0, 2];
  return address.length === 4
    ? [1, 0, 0x5e, address[1] & 0x7f, address[2], address[3]]
    : [0x33, 0x33, ...address.subarray(12)];
}

function checksum(bytes: Uint8Array, start: number, end: number, initial: number): number {
  let sum = initial;
  for (let index = start; index < end; index += 2)
    sum += (bytes[index] << 8) | (index + 1 < end ? bytes[index + 1] : 0);
  while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000);
  return ~sum & 0xffff;
}
