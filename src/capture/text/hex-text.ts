import { isFamiliarBlocks, isFamiliarHeader } from '../block-headers.js';
import type { Dissector } from '../dissector.js';
import { LINK_TYPE } from '../layers/link.js';
import { LIMITS } from '../limits.js';
import {
  type CaptureProblem,
  type ChunkReader,
  createOrigin,
  createSpan,
  emptySpan,
  type Origin,
  type Span,
  uint16,
} from '../payload.js';
import { cleanLine, type DumpLine, parseDumpLine, parsePlainLine } from './hex-line.js';
import { TextLines } from './lines.js';

interface Dump {
  position: number;
  lastLine: Uint8Array;
  /** A `*` line came: the last line repeats up to the next offset. */
  repeats: boolean;
  /** Set if the dump is of a whole packet, whose lines are then gathered. */
  packet: { linkType: number; line: number; pieces: Uint8Array[] } | undefined;
}

/** No block is longer. */
const LONGEST_REPEAT = 0xffff;

const IP_HEADER_AT: readonly [linkType: number, position: number][] = [
  [LINK_TYPE.ethernet, 14],
  [LINK_TYPE.linuxCooked, 16],
  [LINK_TYPE.rawIp, 0],
];

/** The link type, if the first line of a dump shows the start of a packet rather than of a block. */
function linkTypeOfDump(bytes: Uint8Array): number | undefined {
  if (bytes[0] === 0x45 && bytes.length >= 10 && (bytes[9] === 17 || bytes[9] === 6)) return LINK_TYPE.rawIp;
  if (bytes[0] === 21 && isFamiliarHeader(bytes, 0)) return undefined;
  if ([0x0800, 0x86dd, 0x8100, 0x88a8].includes(uint16(bytes, 12))) return LINK_TYPE.ethernet;
  return bytes[0] === 0 && uint16(bytes, 14) === 0x0800 ? LINK_TYPE.linuxCooked : undefined;
}

/** The link type, if a line is a whole IPv4 packet, as Wireshark's "copy as hex stream" gives. */
function linkTypeOfLine(bytes: Uint8Array): number | undefined {
  const linkType = linkTypeOfDump(bytes);
  const [, ip = 0] = IP_HEADER_AT.find(([candidate]) => candidate === linkType) ?? [];
  const padding = bytes.length - ip - uint16(bytes, ip + 2);
  return bytes[ip] === 0x45 && bytes.length > ip + 28 && padding >= 0 && padding < 24 ? linkType : undefined;
}

/** Hex text. Its lines make one stream, since a block may be wrapped; offsets count the bytes, not the text. */
export class HexText implements ChunkReader {
  private readonly lines = new TextLines((text, number) => this.line(text, number));
  private lineNumber = 0;
  private offset = 0;
  private dump: Dump | undefined;
  private refusedWords = false;

  constructor(private readonly dissector: Dissector) {}

  push(chunk: Uint8Array): void {
    this.lines.push(chunk);
  }

  release(): void {}

  end(): void {
    this.lines.end();
    this.endDump();
    this.dissector.sink.streamEnd(emptySpan(this.offset, createOrigin()));
  }

  private line(text: string | undefined, number: number): void {
    this.lineNumber = number;
    if (text === undefined) {
      this.refuseLine(
        'limit-exceeded',
        `longer than the limit of ${LIMITS.lineCharacters} characters; wrap it with \`fold -w 64\``,
      );
      return;
    }
    if (text === '') return;
    const line = cleanLine(text);
    if (this.refusedWords && /^[0-9a-f]{7}$/i.test(line)) return;
    const dumpLine = parseDumpLine(line, (offset) => this.dump?.repeats === true || this.isDue(offset));
    if (dumpLine) this.dumpLine(dumpLine);
    else if (line === '*' && this.dump) this.dump.repeats = true;
    else this.plainLine(parsePlainLine(line));
  }

  private isDue(offset: string): boolean {
    return [16, 8, 10].some(
      (radix) => Number.parseInt(offset, radix) === this.dump?.position && (radix === 16 || /^\d+$/.test(offset)),
    );
  }

  private plainLine(bytes: Uint8Array | string): void {
    if (typeof bytes === 'string') this.refuseLine('hex-text', bytes);
    else if (bytes.length > 0) {
      this.endDump();
      const linkType = linkTypeOfLine(bytes);
      if (linkType === undefined) this.stream(bytes);
      else this.packet(bytes, linkType, this.lineNumber);
    }
  }

  private dumpLine({ offset, bytes, isWords }: DumpLine): void {
    if (isWords) {
      if (!this.refusedWords)
        this.refuseLine('hex-text', 'a dump of 16-bit words does not show their byte order; use `hexdump -C` or xxd');
      this.refusedWords = true;
      return;
    }
    const position = Number.parseInt(offset, 16);
    const repeated = position - (this.dump?.repeats ? this.dump.position : Number.NaN);
    if (this.dump && repeated > 0 && repeated <= LONGEST_REPEAT)
      this.extendDump(this.dump, Buffer.alloc(repeated, this.dump.lastLine));
    if (this.dump && position > 0 && !this.isDue(offset)) {
      this.refuseLine(
        'hex-text',
        `the offset is ${offset}, but the lines before it end at ${this.dump.position.toString(16)}`,
      );
    }
    if (position === 0) this.endDump();
    if (bytes.length === 0) return;
    if (!this.dump) {
      const linkType = position === 0 ? linkTypeOfDump(bytes) : undefined;
      const packet = linkType === undefined ? undefined : { linkType, line: this.lineNumber, pieces: [] };
      this.dump = { position, lastLine: bytes, repeats: false, packet };
    }
    this.extendDump(this.dump, bytes);
  }

  private extendDump(dump: Dump, bytes: Uint8Array): void {
    dump.position += bytes.length;
    dump.lastLine = bytes;
    dump.repeats = false;
    if (dump.packet && dump.position > LIMITS.packetBytes) this.endPacket(dump);
    if (dump.packet) dump.packet.pieces.push(bytes);
    else this.stream(bytes);
  }

  private endDump(): void {
    if (this.dump) this.endPacket(this.dump);
    this.dump = undefined;
  }

  private endPacket(dump: Dump): void {
    if (dump.packet)
      this.packet(new Uint8Array(Buffer.concat(dump.packet.pieces)), dump.packet.linkType, dump.packet.line);
    dump.packet = undefined;
  }

  private stream(bytes: Uint8Array): void {
    this.dissector.sink.stream(
      this.span(bytes, this.origin(0, this.lineNumber)),
      isFamiliarBlocks(bytes, 0, bytes.length),
    );
  }

  private packet(bytes: Uint8Array, linkType: number, line: number): void {
    this.dissector.packet(this.span(bytes, this.origin(++this.dissector.tally.packets, line)), linkType, false);
  }

  private refuseLine(code: CaptureProblem['code'], reason: string): void {
    this.endDump();
    const place = emptySpan(this.offset, this.origin(0, this.lineNumber));
    this.dissector.sink.streamEnd(place, { code, message: `line ${this.lineNumber}: ${reason}` });
  }

  private span(bytes: Uint8Array, origin: Origin): Span {
    this.offset += bytes.length;
    return createSpan(bytes, 0, bytes.length, this.offset - bytes.length, origin);
  }

  private origin(packet: number, line: number): Origin {
    const origin = createOrigin(packet);
    origin.line = line;
    return origin;
  }
}
