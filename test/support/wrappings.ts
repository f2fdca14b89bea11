/** Every way of wrapping blocks that we read. Each takes the blocks and gives a file. */

import { CAT023, join, uint } from './bytes.js';
import { chunked, ethernet, fragments4, fragments6, frame, ipv4, ipv6, pcap, pcapng, segment, udp } from './packets.js';
import { TEXTS } from './texts.js';

const each = (wrap, options?) => (blocks) => pcap(blocks.map(wrap), options);
const ip = (block) => ipv4(udp(block));
const gre = (header, inner) => (block) => ethernet(ipv4(join(header, inner(block)), { protocol: 47, host: 9 }));
const inFives = (blocks) =>
  Array.from({ length: Math.ceil(blocks.length / 5) }, (_, index) => join(blocks.slice(5 * index, 5 * index + 5)));
const oradis = (block) => join(uint(block.length + 6, 2), uint(45826101, 4), block);
/** A pseudowire with no control word, whose frames go to this hardware address. */
const bareWire = (address, inner) => (block) => ethernet(join(address, inner(block).subarray(6)), '8847 000c8140');
const pktap = (length, linkType, inner) => (block) =>
  join(uint(length, 4, true), uint(1, 4, true), uint(linkType, 4, true), Buffer.alloc(length - 12), inner(block));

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
  'MPLS pseudowire, address like IPv4': each(bareWire('44a842112233', frame)),
  'MPLS pseudowire, address like IPv6': each(bareWire('6c3be5112233', frame)),
  'MPLS pseudowire, VLAN like a control word': each(
    bareWire('01005e000015', (block) => ethernet(ip(block), '8100 0064 0800')),
  ),
  '802.3 with LLC': each((block) => join(ethernet(join('808003', block), uint(block.length + 3, 2)), '000000')),
  'LLC with SNAP': each((block) => ethernet(join('aaaa03 000000 0800', ip(block)), uint(block.length + 36, 2))),
  'Linux SLL': each((block) => join('0000 0001 0006 0200000000010000 0800', ip(block)), { linkType: 113 }),
  'Linux SLL2': each((block) => join('0800 0000 00000002 0001 00 06 0200000000010000', ip(block)), { linkType: 276 }),
  'BSD loopback': each((block) => join('02000000', ip(block)), { linkType: 0 }),
  'BSD loopback, IPv6': each((block) => join('00000018', ipv6(udp(block))), { linkType: 108 }),
  PKTAP: each(pktap(156, 1, frame), { linkType: 258 }),
  'PKTAP of raw IP, under the private link type': each(pktap(108, 12, ip), { linkType: 149 }),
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
  'ERSPAN III, bare IP': each(gre('1000 22eb 00000001 200000010000000000000800', ip)),
  VXLAN: each((block) => frame(join('08000000 00006400', frame(block)), { dstPort: 4789 })),
  PPPoE: each((block) => ethernet(join('1100 0001', uint(block.length + 30, 2), '0021', ip(block)), '8864')),
  PPP: each((block) => join('ff03 0021', ip(block)), { linkType: 9 }),
  'PPP, compressed header': each((block) => join('57', ipv6(udp(block))), { linkType: 9 }),
  'Cisco HDLC': each((block) => join('0f00 0800', ip(block)), { linkType: 104 }),
  HSR: each((block) => ethernet(join(uint(block.length + 34, 2), '0007 0800', ip(block)), '892f')),
  'VN-Tag': each((block) => ethernet(join('8001 0002 8100 0064 0800', ip(block)), '8926')),
  PBB: each((block) => ethernet(frame(block), '88a8 0064 88e7 00000123')),
  MACsec: each((block) =>
    ethernet(join('2000 00000001 0200000000010001 0800', ip(block), Buffer.alloc(16, 0x15)), '88e5'),
  ),
  TZSP: each((block) => frame(join('0100 0001 00 0a01c0 01', frame(block)), { dstPort: 37008 })),
  Geneve: each((block) => frame(join('0200 6558 00006400 01028001 00000000', frame(block)), { dstPort: 6081 })),
  'GTP-U': each((block) =>
    frame(join('34ff', uint(block.length + 36, 2), '00000001 00000085 01100100', ip(block)), { dstPort: 2152 }),
  ),
  'an unknown EtherType': each((block) => ethernet(join('c0ffee', ip(block)), '88b5')),
  'an unknown link type': each((block) => join('0102030405', frame(block)), { linkType: 147 }),
  'an unknown tunnel, with other traffic': (blocks) =>
    pcap(
      blocks.flatMap((block) => [
        frame(join('c0ffee', frame(join('0001'), { dstPort: 53 })), { dstPort: 9 }),
        frame(join('c0ffee', frame(block)), { dstPort: 9 }),
      ]),
    ),
  RTP: each((block, index) => frame(join('8060', uint(index, 2), uint(160 * index, 4), '12345678', block))),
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

export const WRAPPINGS = { ...CAPTURES, ...RECORDINGS, ...TEXTS };
