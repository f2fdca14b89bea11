/** Drives pcap-parser one checked packet at a time, so that it never buffers and always knows its offset. */
import pcapParser, { type PacketHeader, type Parser } from 'pcap-parser';
import { uint32 } from '../payload.js';

export const FILE_HEADER_BYTES = 24;

export interface Slice {
  bytes: Uint8Array;
  start: number;
  length: number;
}

/**
 * The part of Buffer that pcap-parser uses on packets. Slicing a real Buffer would cost more than all else.
 * The parser never looks at what it has sliced off, so one object serves.
 */
class Cursor implements Slice {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  length = 0;

  constructor(private readonly littleEndian: boolean) {}

  slice(from: number, to?: number): Slice {
    if (to !== undefined) return { bytes: this.bytes, start: this.start + from, length: to - from };
    this.start += from;
    this.length -= from;
    return this;
  }

  readUInt32(index: number): number {
    return uint32(this.bytes, this.start + index, this.littleEndian);
  }
}

export class PcapAdapter {
  linkType = 0;
  private readonly parser: Parser;
  private readonly cursor: Cursor;
  private feed: (data: unknown) => void = () => {};

  constructor(fileHeader: Uint8Array, littleEndian: boolean, onPacket: (header: PacketHeader, data: Slice) => void) {
    this.cursor = new Cursor(littleEndian);
    this.parser = pcapParser.parse({
      pause: () => {},
      resume: () => {},
      on: (event, listener) => {
        if (event === 'data') this.feed = listener;
      },
    });
    // The upper bits of this field describe the FCS.
    this.parser.on('globalHeader', ({ linkLayerType }) => {
      this.linkType = linkLayerType & 0xffff;
    });
    this.parser.on('packet', ({ header, data }) => onPacket(header, data as Slice));

    // pcap-parser knows only the microsecond magic and version 2.4; the rest of the header is the same.
    const header = Buffer.from(fileHeader);
    header.write(littleEndian ? 'd4c3b2a102000400' : 'a1b2c3d400020004', 'hex');
    this.feed(header);
    // It joins this to 'readUInt32' for every field. With nothing to join, no string is made and looked up.
    this.parser.endianness = '';
  }

  /** Takes one whole packet, with its header. */
  parse(bytes: Uint8Array, start: number, length: number): void {
    this.parser.buffer = null;
    const { cursor } = this;
    cursor.bytes = bytes;
    cursor.start = start;
    cursor.length = length;
    this.feed(cursor);
  }
}
