import { expect, test } from 'vitest';
import { analyse, blocksOf, itemsOf } from '../support/analyse.js';
import { join } from '../support/bytes.js';
import { ethernet, frame, ipv4, pcap, udp } from '../support/packets.js';
import { findTool, scratchFolder } from '../support/tools.js';
import { tshark } from '../support/tshark.js';
import { CAPTURES } from '../support/wrappings.js';

const file = scratchFolder();
const blocks = blocksOf(5);

test.each(Object.keys(CAPTURES).filter((name) => /^(MPLS|PKTAP|ERSPAN)/.test(name)))(
  '%s is read by its layout, with no notice',
  (name) => {
    const { lines, notices } = analyse(CAPTURES[name](blocks));
    expect([lines.map(({ dst }) => dst), notices]).toEqual([Array(5).fill('239.0.0.21:8600'), []]);
  },
);

test('IP in MPLS stays IP if its source address reads as an EtherType', () => {
  const packets = blocks.map((block) => {
    const packet = ipv4(udp(block));
    packet.set([8, 0], 12);
    return ethernet(packet, '8847 000c8140');
  });
  expect(itemsOf(pcap(packets))).toEqual(itemsOf(join(blocks)));
});

test('the private link type is still searched for IP if it is not PKTAP', () => {
  const packets = blocks.map((block) => join('0102030405', frame(block)));
  const { records, notices } = analyse(pcap(packets, { linkType: 149 }));
  expect([records.length, notices[0].message]).toEqual([5, expect.stringContaining('link type 149')]);
});

test.skipIf(!findTool('tshark', 'the check of our PKTAP capture'))('tshark finds ASTERIX in our PKTAP too', () => {
  expect(tshark(file('pktap', CAPTURES.PKTAP(blocks)), '-Y', 'asterix')).not.toBe('');
});
