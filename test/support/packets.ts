/** Packets and capture files, built from the formats' layouts and sharing no code with the product. */
import { join, uint } from './bytes.js';

export const START = 1560000000;

export const udp = (payload, { srcPort = 5000, dstPort = 8600 } = {}) =>
  join(uint(srcPort, 2), uint(dstPort, 2), uint(payload.length + 8, 2), 'dead', payload);

export const tcp = (payload, sequence, flags = 0x18) =>
  join('2198 c350', uint(sequence, 4), '00000001 60', uint(flags, 1), 'ffff 0000 0000 01010101', payload);

export function ipv4(payload, { protocol = 17, id = 1, fragment = 0, options = '', host = 1 } = {}) {
  const words = 5 + options.length / 8;
  return join(
    uint(0x40 + words, 1),
    '00',
    uint(4 * words + payload.length, 2),
    uint(id, 2),
    uint(fragment, 2),
    '40',
    uint(protocol, 1),
    '0000 c00002',
    uint(host, 1),
    'ef000015',
    options,
    payload,
  );
}

export const ipv6 = (payload, next = 17) =>
  join(
    '60000000',
    uint(payload.length, 2),
    uint(next, 1),
    '40 20010db8000000000000000000000001 ff150000000000000000000000000021',
    payload,
  );

export const ethernet = (payload, type = '0800') => join('01005e000015 020000000001', type, payload);
export const frame = (payload, ports?) => ethernet(ipv4(udp(payload, ports)));
export const segment = (payload, sequence, flags?) => ethernet(ipv4(tcp(payload, sequence, flags), { protocol: 6 }));

export function chunked(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
}

export const fragments4 = (datagram, size, id = 1) =>
  chunked(datagram, size).map((part, index, all) =>
    ethernet(ipv4(part, { id, fragment: (index * size) / 8 + (index < all.length - 1 ? 0x2000 : 0) })),
  );

export const fragments6 = (datagram, size, id = 1) =>
  chunked(datagram, size).map((part, index, all) =>
    ethernet(
      ipv6(join('1100', uint(index * size + (index < all.length - 1 ? 1 : 0), 2), uint(id, 4), part), 44),
      '86dd',
    ),
  );

/** Packets are 10 ms apart unless `times` says otherwise. */
export function pcap(
  packets,
  { linkType = 1, littleEndian = true, nanoseconds = false, snapLength = 262144, times = [] } = {},
) {
  const word = (value) => uint(value, 4, littleEndian);
  const header = join(
    word(nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4),
    uint(2, 2, littleEndian),
    uint(4, 2, littleEndian),
    word(0),
    word(0),
    word(snapLength),
    word(linkType),
  );
  const records = packets.map((packet, index) => {
    const milliseconds = times[index] ?? index * 10;
    const kept = packet.subarray(0, snapLength);
    return join(
      word(START + Math.floor(milliseconds / 1000)),
      word((milliseconds % 1000) * (nanoseconds ? 1e6 : 1e3)),
      word(kept.length),
      word(packet.length),
      kept,
    );
  });
  return Buffer.concat([header, ...records]);
}

export function pcapng(littleEndian = true) {
  const number = (value, size) => uint(value, size, littleEndian);
  const padded = (bytes) => join(bytes, Buffer.alloc(-bytes.length & 3));
  const block = (type, ...parts) => {
    const body = padded(join(...parts));
    return join(number(type, 4), number(body.length + 12, 4), body, number(body.length + 12, 4));
  };
  const option = (code, value) => join(number(code, 2), number(value.length, 2), padded(value));
  const timed = (packet, ticks) =>
    join(
      number(BigInt(ticks) >> 32n, 4),
      number(ticks, 4),
      number(packet.length, 4),
      number(packet.length, 4),
      padded(packet),
    );
  return {
    block,
    section: () => block(0x0a0d0d0a, number(0x1a2b3c4d, 4), number(1, 2), number(0, 2), number(-1, 8)),
    interface: ({ linkType = 1, resolution = 6, offset = 0, snapLength = 0 } = {}) =>
      block(
        1,
        number(linkType, 2),
        '0000',
        number(snapLength, 4),
        option(2, Buffer.from('eth10')),
        option(9, uint(resolution, 1)),
        option(14, number(offset, 8)),
        '00000000',
      ),
    enhanced: (packet, ticks = START * 1e6, id = 0) =>
      block(6, number(id, 4), timed(packet, ticks), option(1, Buffer.from('note'))),
    obsolete: (packet, ticks = START * 1e6, id = 0) => block(2, number(id, 2), number(7, 2), timed(packet, ticks)),
    simple: (packet, length = packet.length) => block(3, number(length, 4), packet),
  };
}
