import { isFamiliarBlocks, startsLikeBlock } from '../block-headers.js';
import type { Dissector } from '../dissector.js';
import { TCP, UDP } from '../flows.js';
import { anyIp } from '../layers/ip.js';
import { findIpPacket } from '../layers/ip-search.js';
import { ethernet } from '../layers/link.js';
import { type Layer, skipping, stepOver } from '../layers/packet.js';
import { LIMITS } from '../limits.js';
import {
  type CaptureProblem,
  createOrigin,
  createSpan,
  emptySpan,
  type Origin,
  type Span,
  uint16,
} from '../payload.js';

export interface Piece {
  bytes: Uint8Array;
  line: number;
}

const ARP_ON_ETHERNET = Buffer.from('000108000604', 'hex');

/**
 * Hands on the bytes that a text spells. A run of lines is a whole packet if it has an IP header that fits it. All
 * else makes one stream, since a block may be wrapped. Offsets count the bytes, not the text.
 */
export class TextBytes {
  offset = 0;
  /** The lines of a run that may be a packet; undefined once it is known not to be. */
  private pieces: Piece[] | undefined = [];
  private size = 0;
  private followsPacket = false;

  constructor(private readonly dissector: Dissector) {}

  /** A line that may be a whole packet by itself, as Wireshark's "copy as hex stream" gives. */
  addLine(bytes: Uint8Array, line: number): void {
    if (startsLikeBlock(bytes) || findIpPacket(bytes, 0, bytes.length) === undefined) {
      this.add(bytes, line);
      return;
    }
    this.endRun();
    this.add(bytes, line);
    this.endRun();
  }

  add(bytes: Uint8Array, line: number): void {
    if ((this.size === 0 && startsLikeBlock(bytes)) || this.size > LIMITS.packetBytes) this.streamPieces();
    this.size += bytes.length;
    if (this.pieces) this.pieces.push({ bytes, line });
    else this.stream({ bytes, line });
  }

  endRun(): void {
    if (this.pieces?.length) {
      const bytes = joined(this.pieces);
      const link = this.linkOf(bytes);
      if (link) this.packet(bytes, this.pieces[0].line, link);
      else this.streamPieces();
    }
    this.pieces = [];
    this.size = 0;
  }

  /** The input has paused. Lines that are whole blocks need not wait for their run to end. */
  release(): void {
    const [first] = this.pieces ?? [];
    if (first && isFamiliarBlocks(first.bytes, 0, first.bytes.length)) this.streamPieces();
    else if (first && findIpPacket(joined(this.pieces ?? []), 0, this.size) !== undefined) this.endRun();
  }

  /** The stream breaks here, or with no problem ends. */
  endStream(line: number, problem?: CaptureProblem): void {
    this.endRun();
    this.followsPacket = false;
    this.dissector.sink.streamEnd(emptySpan(this.offset, originOf(line)), problem);
  }

  /** Lines that are spoilt, which may be none. If they are part of a packet, the packet's start goes with them. */
  damage(spoilt: readonly Piece[], line: number, problem: CaptureProblem): void {
    const isOfPacket = spoilt.length > 0 && isStartOfPacket(joined(this.pieces ?? []));
    const start = isOfPacket ? (this.pieces?.splice(0) ?? []) : [];
    this.endStream(line);
    this.dissector.sink.damage(this.span(joined([...start, ...spoilt]), originOf(line)), problem);
  }

  /** The text does not name its link type, so what stands before the IP header is stepped over. */
  private linkOf(bytes: Uint8Array): Layer | undefined {
    const ip = findIpPacket(bytes, 0, bytes.length) ?? snappedIpPacket(bytes);
    if (ip !== undefined) return stepOver(ip, anyIp);
    if (isFamiliarBlocks(bytes, 0, bytes.length)) return undefined;
    const typeOrLength = uint16(bytes, 12);
    const isLlc =
      typeOrLength > 3 && bytes.length - 14 >= typeOrLength && bytes.length <= Math.max(64, typeOrLength + 18);
    if (isLlc && (this.followsPacket || (bytes[14] === bytes[15] && bytes[16] === 3))) return ethernet;
    const isArp = Buffer.from(bytes.subarray(0, 28)).includes(ARP_ON_ETHERNET);
    if (isArp) return skipping('of ARP', 'other');
    // What is left of a broken dump may still have whole blocks.
    const isOtherPacket = this.followsPacket && !bytes.some((_, index) => startsLikeBlock(bytes, index));
    return isOtherPacket ? skipping('with no IP header', 'unread') : undefined;
  }

  private packet(bytes: Uint8Array, line: number, link: Layer): void {
    const origin = originOf(line);
    origin.packet = ++this.dissector.tally.packets;
    this.followsPacket = true;
    this.dissector.packet(this.span(bytes, origin), link, true);
  }

  private streamPieces(): void {
    for (const piece of this.pieces ?? []) this.stream(piece);
    this.pieces = undefined;
  }

  private stream({ bytes, line }: Piece): void {
    this.followsPacket = false;
    this.dissector.sink.stream(this.span(bytes, originOf(line)), isFamiliarBlocks(bytes, 0, bytes.length));
  }

  private span(bytes: Uint8Array, origin: Origin): Span {
    this.offset += bytes.length;
    return createSpan(bytes, 0, bytes.length, this.offset - bytes.length, origin);
  }
}

function joined(pieces: readonly Piece[]): Uint8Array {
  return new Uint8Array(Buffer.concat(pieces.map(({ bytes }) => bytes)));
}

/** It has the IP header of a longer packet, or else nothing that could be read as blocks. */
function isStartOfPacket(bytes: Uint8Array): boolean {
  const hasBlocks = isFamiliarBlocks(bytes, 0, bytes.length) || bytes.some((_, index) => startsLikeBlock(bytes, index));
  return !hasBlocks || snappedIpPacket(bytes) !== undefined;
}

/** A dump that lacks the end of its packet is known by an IPv4 header for UDP or TCP, where a link header would end. */
function snappedIpPacket(bytes: Uint8Array): number | undefined {
  const followsItsType = (index: number): boolean =>
    index === 0 || uint16(bytes, index === 20 ? 0 : index - 2) === 0x0800;
  return [0, 14, 16, 18, 20].find(
    (index) =>
      followsItsType(index) &&
      bytes[index] === 0x45 &&
      [TCP, UDP].includes(bytes[index + 9]) &&
      index + uint16(bytes, index + 2) > bytes.length,
  );
}

export function originOf(line: number): Origin {
  const origin = createOrigin();
  origin.line = line;
  return origin;
}
