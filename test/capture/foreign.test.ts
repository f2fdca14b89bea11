import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analyse, blocksOf, itemsOf } from '../support/analyse.js';
import { join, uint } from '../support/bytes.js';
import { chunked, fragments4, frame, pcap, pcapng, START, segment, udp } from '../support/packets.js';
import { findTool, scratchFolder } from '../support/tools.js';
import { tshark } from '../support/tshark.js';

const file = scratchFolder();
const blocks = blocksOf(20);
const capture = pcap(blocks.map((payload) => frame(payload)));

describe.skipIf(!findTool('editcap', "the tests on Wireshark's files and texts"))("Wireshark's", () => {
  const formats = `5views commview-ncf commview-ncfx k12text lanalyzer modpcap netmon1 netmon2 nettl ngsniffer
    ngwsniffer_1_1 ngwsniffer_2_0 nokiapcap observer rh6_1pcap snoop suse6_3pcap visual`.split(/\s+/);

  test.each(formats)('format %s is named, with the way out', (format) => {
    expect(spawnSync('editcap', ['-F', format, file('in.pcap', capture), file(format)]).status).toBe(0);
    expect(() => analyse(readFileSync(file(format)))).toThrow(/^this is an? .*editcap -F pcapng/);
  });

  const fragmented = pcap(fragments4(udp(join(blocks)), 600));
  const elsewhere = pcap(blocks.map((payload) => frame(payload, { dstPort: 9999 })));
  const overTcp = pcap(chunked(join(blocks), 150).map((part, index) => segment(part, 150 * index)));
  test.each([
    ['-x', fragmented],
    ['-V -x', fragmented],
    ['-P -x', capture],
    ['-V -x', elsewhere],
    ['-V', elsewhere],
    ['-V -x', overTcp],
    ['-T fields -e frame.number -e frame.len -e udp.payload', capture],
  ])('text from tshark %s gives each record once (%#)', (options, input) => {
    expect(itemsOf(Buffer.from(tshark(file('in.pcap', input), ...options.split(' '))))).toEqual(itemsOf(join(blocks)));
  });
});

/** What Windows PowerShell makes of a program's output: lines in a code page, written again as text. */
const asText = (bytes, high) =>
  `${bytes
    .toString('latin1')
    .replace(/[\x80-\xff]/g, high)
    .split(/\r\n|\r|\n/)
    .join('\r\n')}\r\n`;
const boxDrawing = (character) => String.fromCharCode(0x2500 + character.charCodeAt(0) - 0x80);
const ng = pcapng();

test.each([
  ['pcap', capture],
  [
    'pcapng',
    join(
      ng.section(),
      ng.interface(),
      blocks.map((payload) => ng.enhanced(frame(payload))),
    ),
  ],
  ['raw ASTERIX', join(blocks)],
])('%s that went through a PowerShell redirect is named', (name, bytes) => {
  const mangled = [
    Buffer.from(`\ufeff${asText(bytes, boxDrawing)}`, 'utf16le'),
    Buffer.from(`\ufeff${asText(bytes, boxDrawing)}`),
    Buffer.from(asText(bytes, () => '\ufffd')),
    ...(name === 'raw ASTERIX' ? [] : [Buffer.from(asText(bytes, () => '?'))]),
  ];
  for (const input of mangled) expect(() => analyse(input)).toThrow('Windows PowerShell');
});

test('a Git LFS pointer and an ERF file are named', () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'15'.repeat(32)}\nsize 690654\n`;
  expect(() => analyse(Buffer.from(pointer))).toThrow('a Git LFS pointer, not the recording');
  const erf = blocks.map((payload) =>
    join(
      '00000000',
      uint(START, 4, true),
      '0204',
      uint(payload.length + 60, 2),
      '0000',
      uint(payload.length + 42, 2),
      '0000',
      frame(payload),
    ),
  );
  expect(() => analyse(join(erf))).toThrow('ERF');
});
