/** From datagrams to the chunks of a file. A container that has times gets those at which the datagrams arrived. */

import { DEFAULT_DST, DEFAULT_SRC, MAX_DATAGRAM_BYTES, pcapHeader, pcapPacket } from '../../src/capture/pcap-writer.js';
import { MAX_BLOCK_BYTES } from '../../src/codec/structure.js';
import { join, uint } from '../support/bytes.js';
import { chunked, fragments4, fragments6, frame, pcapng, segment, udp } from '../support/packets.js';
import { TEXTS } from '../support/texts.js';
import { DAY } from './items.js';

const SEGMENT_BYTES = 1448;
const ng = pcapng();

const dateOf = (time, { midnight }) => new Date(1000 * (midnight + time));
/** The time of day in parts of a second, as a recorder writes it. */
const stamp = (time, perSecond, size) => uint(Math.floor((time % DAY) * perSecond), size);

function pcapOfDatagrams(inNanoseconds) {
  return {
    clock: 'capture',
    maxBytes: MAX_DATAGRAM_BYTES,
    head: () => pcapHeader(inNanoseconds),
    wrap({ time, bytes: payload, src = DEFAULT_SRC, dst = DEFAULT_DST }, { midnight }) {
      const [seconds, nanoseconds] = [midnight + Math.floor(time), Math.floor((time % 1) * 1e9)];
      return pcapPacket({ seconds, nanoseconds, src, dst, payload }, inNanoseconds);
    },
  };
}

/** `packetsOf` gives the Ethernet frames that carry one datagram's bytes. */
function pcapngOf(packetsOf, maxBytes = MAX_DATAGRAM_BYTES) {
  return {
    clock: 'capture',
    maxBytes,
    head: () => join(ng.section(), ng.interface()),
    wrap: ({ time, bytes }, { midnight }, before) =>
      join(packetsOf(bytes, before).map((packet) => ng.enhanced(packet, 1e6 * midnight + Math.floor(1e6 * time)))),
  };
}

const fragmented = (split) => pcapngOf((bytes, before) => split(udp(bytes), SEGMENT_BYTES, before.datagrams & 0xffff));

/** The sequence numbers soon wrap. */
const segments = (bytes, before) =>
  chunked(bytes, SEGMENT_BYTES).map((part, index) => segment(part, 0xfffff000 + before.bytes + SEGMENT_BYTES * index));

const recorder = (framingBytes, wrap, head?) => ({
  clock: 'recorder',
  maxBytes: MAX_BLOCK_BYTES - framingBytes,
  head,
  wrap,
});

function rffHead(scenario) {
  const [, year, month, day, clock] = /(\d\d)-(\d\d)-(\d\d)T(.{8})/.exec(
    dateOf(scenario.start, scenario).toISOString(),
  );
  return Buffer.from(`${month}/${day}/${year} ${clock}`.padEnd(20).repeat(2).padEnd(128, '\0'));
}

const untimed = (wrap) => ({ clock: undefined, maxBytes: MAX_BLOCK_BYTES, wrap });
const text = (notation) => untimed(({ bytes }) => TEXTS[notation]([bytes]));

/** `maxBytes` is the most that one datagram of the container holds. */
export const CONTAINERS = {
  raw: untimed(({ bytes }) => bytes),
  pcap: pcapOfDatagrams(false),
  'pcap, nanoseconds': pcapOfDatagrams(true),
  pcapng: pcapngOf((bytes) => [frame(bytes)]),
  'IPv4 fragments': fragmented(fragments4),
  'IPv6 fragments': fragmented(fragments6),
  TCP: pcapngOf(segments, MAX_BLOCK_BYTES),
  final: recorder(12, ({ time, bytes }) =>
    join(uint(bytes.length + 12, 2), '0102', uint(Math.ceil(time / DAY), 1), stamp(time, 100, 3), bytes, 'a5a5a5a5'),
  ),
  oradis: recorder(6, ({ time, bytes }) => join(uint(bytes.length + 6, 2), stamp(time, 1000, 4), bytes)),
  rff: recorder(
    0,
    ({ time, bytes }, { start }) =>
      join(uint(Math.floor(1000 * (time - Math.floor(start))), 4, true), uint(bytes.length, 2, true), bytes),
    rffHead,
  ),
  gps: recorder(
    0,
    ({ time, blocks }) => join(blocks.map(({ bytes }) => join(bytes, '11d28f0a0000', stamp(time, 128, 3), '00'))),
    () => Buffer.alloc(2200, 0xcd),
  ),
  'hex lines': text('one block a line'),
  'hex dumps': text('Wireshark, payloads'),
  base64: text('base64'),
  'a log': untimed(({ time, bytes }, scenario) =>
    Buffer.from(`${dateOf(time, scenario).toISOString()} ${bytes.toString('hex')}\n`),
  ),
};

export function* chunks(datagrams, scenario) {
  const { head, wrap } = CONTAINERS[scenario.container];
  if (head) yield head(scenario);
  const before = { datagrams: 0, bytes: 0 };
  for (const datagram of datagrams) {
    yield wrap(datagram, scenario, before);
    before.datagrams++;
    before.bytes += datagram.bytes.length;
  }
}
