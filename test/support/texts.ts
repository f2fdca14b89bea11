/** Every way of writing blocks as text that we read. */

import { join } from './bytes.js';
import { chunked, ethernet, frame, ipv4, ipv6, udp } from './packets.js';

const plain = (bytes) => bytes.toString('hex');
const pairs = (bytes, separator = ' ', prefix = '') =>
  plain(bytes).replace(/../g, `${prefix}$&${separator}`).slice(0, -separator.length);
const ascii = (bytes) => bytes.toString('latin1').replace(/[^ -~]/g, '.');
const offset = (row, width) => (16 * row).toString(16).padStart(width, '0');
const lines = (format) => (blocks) => Buffer.from(`${blocks.map(format).join('\n')}\n`);
const rows = (bytes, format) => chunked(bytes, 16).map(format).join('\n');
const wireshark = (row, index) => `${offset(index, 4)}   ${pairs(row).padEnd(47)}   ${ascii(row)}`;
const python = (bytes) =>
  bytes
    .toString('latin1')
    .replace(
      /[^ -~]|['\\]/g,
      (character) =>
        ({ '\n': '\\n', '\r': '\\r', '\t': '\\t', "'": "\\'", '\\': '\\\\' })[character] ??
        `\\x${plain(Buffer.from(character, 'latin1'))}`,
    );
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
  'C arrays of frames, with comments': lines(
    (block, index) =>
      `/* Frame ${index + 1},\n   ${block.length + 42} bytes */\nstatic const unsigned char pkt${index}[${block.length + 42}] = {\n${chunked(
        frame(block),
        8,
      )
        .map((row) => `${pairs(row, ', ', '0x')}, /* ${ascii(row).replaceAll('*/', '*.')} */`)
        .join('\n')}\n};`,
  ),
  'Python bytes': lines((block) => `it's from ('192.0.2.1', 5000): b'${python(block)}'`),
  'decimal arrays': lines((block) => `data: [${[...block].join(' ')}]`),
  'signed arrays': lines((block) => `[${[...new Int8Array(block)].join(', ')}]`),
  'arrays over several lines': lines(
    (block) =>
      `Uint8Array(${block.length}) [\n${chunked(block, 9)
        .map((row) => `  ${row.join(', ')}`)
        .join(',\n')}\n]`,
  ),
  'Buffers in JSON': lines((block) => JSON.stringify(block)),
  base64: lines((block) => JSON.stringify({ id: 'GroundStationNorth01', payload: block.toString('base64') })),
  'base64, wrapped': (blocks) => Buffer.from(join(blocks).toString('base64').replace(/.{76}/g, '$&\n')),
  'a column among numbers': lines((block, index) => `${10 + index},${block.length},${plain(block)},62`),
  'a spaced column among numbers': lines((block, index) => `${10 + index}\t1560000000\t${pairs(block)}\t62`),
  'a column between spaces': lines((block, index) => `${10 + index} 20 ${plain(block)} 62 15`),
  'dumps of Linux SLL2, among ARP': lines(
    (block) =>
      `${rows(ethernet(join('0001 0800 0604 0001', Buffer.alloc(20, 7)), '0806'), wireshark)}\n\n${rows(join('0800 0000 00000002 0001 00 06 0200000000010000', ipv4(udp(block))), wireshark)}\n`,
  ),
  'tcpdump -e -xx': lines(
    (block) =>
      `13:20:00.000000 02:00:00:00:00:01 > 01:00:5e:00:00:15, ethertype IPv4 (0x0800), length ${block.length + 42}\n${rows(frame(block), wireshark)}`,
  ),
  'dumps of IPv6': lines((block) => rows(ipv6(udp(block)), wireshark)),
  'tcpdump -X': lines(
    (block) =>
      `13:20:00.000000 IP 192.0.2.1.5000 > 239.0.0.21.8600: UDP, length ${block.length}\n${rows(ipv4(udp(block)), (row, index) => `\t0x${offset(index, 4)}:  ${plain(row).replace(/.{4}/g, '$& ').padEnd(40)} ${ascii(row)}`)}`,
  ),
};
