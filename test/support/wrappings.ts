/** Every way of wrapping blocks that we read. Each takes the blocks and gives a file. */

import { CAT023, join, uint } from './bytes.js';
import { chunked, ethernet, fragments4, fragments6, frame, ipv4, ipv6, pcap, pcapng, segment, udp } from './packets.js';

const each = (wrap, options?) => (blocks) => pcap(blocks.map(wrap), options);
const ip = (block) => ipv4(udp(block));
const gre = (header, inner) => (block) => ethernet(ipv4(join(header, inner(block)), { protocol: 47, host: 9 }));
const inFives = (blocks) =>
  Array.from({ length: Math.ceil(blocks.length / 5) }, (_, index) => join(blocks.slice(5 * index, 5 * index + 5)));
const oradis = (block) => join(uint(block.length + 6, 2), uint(45826101, 4), block);

function ng(littleEndian, kind) {
  const file = pcapng(littleEndian);
  return (blocks) =>
    join(
      file.section(),
      file.interface(),
      file.block(0xbad, 'c0ffee'),
      blocks.map((block) => file[kind](frame(block))),
    );
}

function tcpStream(blocks) {
  const first = 0xffffff00;
  const segments = chunked(join(blocks), 77).map((part, index) => segment(part, first + 1 + 77 * index));
  const shuffled = segments.flatMap((packet, index) =>
    index % 4 === 1 ? [] : index % 4 === 2 ? [packet, segments[index - 1], packet] : [packet],
  );
  return pcap([segment(join(), first, 0x12), ...shuffled, ...segments.slice(-1)]);
}

function rff(littleEndian) {
  const header = Buffer.alloc(128);
  header.write('06/08/19 13:20:00'.padEnd(20) + '06/08/19 14:20:00'.padEnd(20));
  return (blocks) =>
    join(
      header,
      blocks.map((block, index) => join(uint(250 * index, 4, littleEndian), uint(block.length, 2, true), block)),
    );
}

export const CAPTURES = {
  pcap: each((block) => frame(block)),
  'pcap, big-endian': each((block) => frame(block), { littleEndian: false }),
  'pcap, nanoseconds': each((block) => frame(block), { nanoseconds: true }),
  'two pcaps joined': (blocks) =>
    join(
      pcap(blocks.slice(0, 3).map((block) => frame(block))),
      pcap(blocks.slice(3).map(ip), { linkType: 101, littleEndian: false }),
    ),
  'pcapng, enhanced packets': ng(true, 'enhanced'),
  'pcapng, big-endian': ng(false, 'enhanced'),
  'pcapng, simple packets': ng(true, 'simple'),
  'pcapng, obsolete packets': ng(false, 'obsolete'),
  'pcapng, sections of both byte orders': (blocks) =>
    join(ng(true, 'enhanced')(blocks.slice(0, 3)), ng(false, 'enhanced')(blocks.slice(3))),
  'Ethernet with FCS': each((block) => join(frame(block), '15000400'), { linkType: 0x24000001 }),
  VLAN: each((block) => ethernet(ip(block), '8100 0064 0800')),
  QinQ: each((block) => ethernet(ip(block), '88a8 0064 8100 00c8 0800')),
  MPLS: each((block) => ethernet(ip(block), '8847 00064040 000c8140')),
  'MPLS pseudowire': each((block) => ethernet(frame(block), '8847 000c8140 00000000')),
  '802.3 with LLC': each((block) => join(ethernet(join('808003', block), uint(block.length + 3, 2)), '000000')),
  'LLC with SNAP': each((block) => ethernet(join('aaaa03 000000 0800', ip(block)), uint(block.length + 36, 2))),
  'Linux SLL': each((block) => join('0000 0001 0006 0200000000010000 0800', ip(block)), { linkType: 113 }),
  'Linux SLL2': each((block) => join('0800 0000 00000002 0001 00 06 0200000000010000', ip(block)), { linkType: 276 }),
  'BSD loopback': each((block) => join('02000000', ip(block)), { linkType: 0 }),
  'BSD loopback, IPv6': each((block) => join('00000018', ipv6(udp(block))), { linkType: 108 }),
  'raw IP': each(ip, { linkType: 101 }),
  'IPv4 options': each((block) => ethernet(ipv4(udp(block), { options: '94040000' }))),
  'IPv6 extension headers': each((block) =>
    ethernet(ipv6(join('3c00 010400000000 1101 010c', Buffer.alloc(12), udp(block)), 0), '86dd'),
  ),
  GRE: each(gre('b000 0800 00000000 00000001 00000002', ip)),
  'GRE, bridged': each(gre('0000 6558', frame)),
  'ERSPAN I': each(gre('0000 88be', frame)),
  'ERSPAN II': each(gre('1000 88be 00000001 1000000100000000', frame)),
  'ERSPAN III': each(gre('1000 22eb 00000001 200000010000000000000001 0000000000000000', frame)),
  VXLAN: each((block) => frame(join('08000000 00006400', frame(block)), { dstPort: 4789 })),
  'several blocks a datagram': (blocks) => pcap(inFives(blocks).map((payload) => frame(join(CAT023, payload)))),
  'IPv4 fragments, backwards': (blocks) =>
    pcap(inFives(blocks).flatMap((payload, id) => fragments4(udp(payload), 96, id).reverse())),
  'IPv4 fragments, each twice': (blocks) =>
    pcap(
      inFives(blocks).flatMap((payload, id) => fragments4(udp(payload), 96, id).flatMap((packet) => [packet, packet])),
    ),
  'IPv6 fragments': (blocks) => pcap(inFives(blocks).flatMap((payload, id) => fragments6(udp(payload), 104, id))),
  'TCP, reordered and repeated, across the wrap': tcpStream,
  'beside DNS and NTP': (blocks) =>
    pcap(
      blocks.flatMap((block) => [
        frame(join('1500 0100 0001 0000 0000 0000 04 74657374 00 0001 0001'), { dstPort: 53 }),
        frame(block),
        frame(join('23', Buffer.alloc(47)), { dstPort: 123 }),
      ]),
    ),
  'ORADIS datagrams': (blocks) => pcap(chunkedList(blocks, 3).map((list) => frame(join(list.map(oradis))))),
  'vendor trailer': each((block) => frame(join(block, '4002200ae5186c86'))),
};

function chunkedList(list, size) {
  return list.flatMap((_, index) => (index % size === 0 ? [list.slice(index, index + size)] : []));
}

export const RECORDINGS = {
  raw: (blocks) => join(blocks),
  final: (blocks) =>
    join(
      blocks.map((block, index) =>
        join(uint(block.length + 12, 2), '01021f', uint(4800000 + 25 * index, 3), block, 'a5a5a5a5'),
      ),
    ),
  'final, sequence first': (blocks) =>
    join(
      blocks.map((block, index) =>
        join(uint(block.length + 16, 2), uint(index, 4), '01021f', uint(4800000 + 25 * index, 3), block, 'a5a5a5a5'),
      ),
    ),
  'final, sequence last': (blocks) =>
    join(
      blocks.map((block, index) =>
        join(uint(block.length + 16, 2), '01021f', uint(4800000 + 25 * index, 3), uint(index, 4), block, 'a5a5a5a5'),
      ),
    ),
  oradis: (blocks) => join(blocks.map(oradis)),
  gps: (blocks) =>
    join(
      Buffer.alloc(2200, 0xcd),
      blocks.map((block, index) => join(block, '11d28f0a0000', uint(48000 * 128 + 32 * index, 3), '00')),
    ),
  'rff, little-endian': rff(true),
  'rff, big-endian': rff(false),
};

const plain = (bytes) => bytes.toString('hex');
const pairs = (bytes, separator = ' ', prefix = '') =>
  plain(bytes).replace(/../g, `${prefix}$&${separator}`).slice(0, -separator.length);
const ascii = (bytes) => bytes.toString('latin1').replace(/[^ -~]/g, '.');
const offset = (row, width) => (16 * row).toString(16).padStart(width, '0');
const lines = (format) => (blocks) => Buffer.from(`${blocks.map(format).join('\n')}\n`);
const rows = (bytes, format) => chunked(bytes, 16).map(format).join('\n');
const wireshark = (row, index) => `${offset(index, 4)}   ${pairs(row).padEnd(47)}   ${ascii(row)}`;
const spaced = lines((block) => pairs(block).toUpperCase());

export const TEXTS = {
  'one block a line': lines(plain),
  'one long line': (blocks) => Buffer.from(plain(join(blocks))),
  wrapped: (blocks) => lines(plain)(chunked(join(blocks), 30)),
  'spaced and wrapped': (blocks) => spaced(chunked(join(blocks), 16)),
  'CRLF and a BOM': (blocks) => Buffer.from(`\ufeff${spaced(blocks).toString().replaceAll('\n', '\r\n\r\n')}`),
  'UTF-16': (blocks) => Buffer.from(`\ufeff${spaced(blocks)}`, 'utf16le'),
  'UTF-16, big-endian, no BOM': (blocks) => Buffer.from(spaced(blocks).toString(), 'utf16le').swap16(),
  'a C array': lines((block) => `unsigned char data[] = { ${pairs(block, ', ', '0x')} };`),
  escapes: lines((block) => `b'\\x${pairs(block, '\\x')}'`),
  colons: lines((block) => pairs(block, ':')),
  'ISO timestamps': lines((block) => `2019-06-08T13:20:00.123Z ${plain(block)}`),
  'epoch timestamps': lines((block, index) => `${1560000000 + index} ${pairs(block)}`),
  'a log': lines((block) => `Jun  8 13:20:00 gs1 feed[2211]: rx len=${block.length} ${pairs(block)}`),
  'a length after the bytes': lines((block) => `${pairs(block)} ${block.length} bytes\0`),
  CSV: (blocks) => join(Buffer.from('time;data\n'), lines((block) => `08/06/2019 13:20:00;"${plain(block)}"`)(blocks)),
  'an email': (blocks) =>
    join(
      Buffer.from('Subject: bad feed on 8 June 2019\n\nHere is a dead beef feed:\n# added 20190608\n'),
      lines((block) => `> ${plain(block)} // ok`)(blocks),
      Buffer.from('--\nFace 2 Face Ltd\n'),
    ),
  xxd: (blocks) =>
    Buffer.from(
      rows(
        join(blocks),
        (row, index) => `${offset(index, 8)}: ${plain(row).replace(/.{4}/g, '$& ').padEnd(40)} ${ascii(row)}`,
      ),
    ),
  'hexdump -C': (blocks) =>
    Buffer.from(
      `${rows(
        join(blocks),
        (row, index) =>
          `${offset(index, 8)}  ${pairs(row)
            .replace(/^.{24}/, '$& ')
            .padEnd(48)}  |${ascii(row)}|`,
      )}\n${offset(join(blocks).length / 16, 8)}\n`,
    ),
  'Wireshark, payloads': lines((block) => `${rows(block, wireshark)}\n`),
  'Wireshark, whole frames': lines(
    (block, index) => `Frame ${index + 1} (${block.length + 42} bytes):\n${rows(frame(block), wireshark)}\n`,
  ),
  'Wireshark, hex streams': lines((block) => plain(frame(block))),
  'tcpdump -X': lines(
    (block) =>
      `13:20:00.000000 IP 192.0.2.1.5000 > 239.0.0.21.8600: UDP, length ${block.length}\n${rows(ip(block), (row, index) => `\t0x${offset(index, 4)}:  ${plain(row).replace(/.{4}/g, '$& ').padEnd(40)} ${ascii(row)}`)}`,
  ),
};

export const WRAPPINGS = { ...CAPTURES, ...RECORDINGS, ...TEXTS };
