/**
 * The file header of a classic pcap, read by pcap-parser. Packets do not go through it: it trusts any length, drops a
 * cut packet in silence, and gives no offsets.
 */

import pcapParser from 'pcap-parser';
import { uint32 } from '../payload.js';

export const FILE_HEADER_BYTES = 24;

const [MICROSECOND_MAGIC, NANOSECOND_MAGIC] = [0xa1b2c3d4, 0xa1b23c4d];

export interface PcapHeader {
  littleEndian: boolean;
  nanosecondsPerTick: number;
  snapLength: number;
  linkType: number;
}

function isMagic(value: number): boolean {
  return value === MICROSECOND_MAGIC || value === NANOSECOND_MAGIC;
}

export function isPcap(bytes: Uint8Array, index = 0): boolean {
  const first = bytes[index];
  return first === 0xa1
    ? isMagic(uint32(bytes, index))
    : bytes[index + 3] === 0xa1 && isMagic(uint32(bytes, index, true));
}

export function readPcapHeader(bytes: Uint8Array, index: number): PcapHeader {
  const littleEndian = bytes[index] !== 0xa1;
  const nanosecondsPerTick = uint32(bytes, index, littleEndian) === NANOSECOND_MAGIC ? 1 : 1000;
  const header = { littleEndian, nanosecondsPerTick, snapLength: 0, linkType: 0 };

  let send: (data: Buffer) => void = () => {};
  const parser = pcapParser.parse({
    pause: () => {},
    resume: () => {},
    on: (event, listener) => {
      if (event === 'data') send = listener;
    },
  });
  parser.on('globalHeader', ({ snapshotLength, linkLayerType }) => {
    header.snapLength = snapshotLength;
    // The upper bits of this field describe the FCS.
    header.linkType = linkLayerType & 0xffff;
  });
  // pcap-parser knows only the microsecond magic and version 2.4; the rest of the header is the same.
  const copy = Buffer.from(bytes.subarray(index, index + FILE_HEADER_BYTES));
  copy.write(littleEndian ? 'd4c3b2a102000400' : 'a1b2c3d400020004', 'hex');
  send(copy);
  return header;
}
