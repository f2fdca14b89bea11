/** What the capture layer hands on: runs of bytes that know where they came from. */
import type { Flow } from './flows.js';
import type { Amount, SkipReason } from './tally.js';

export interface Origin {
  /** Counted from 1; 0 if the input has no packets. */
  packet: number;
  /** The line of hex text, counted from 1; else 0. */
  line: number;
  /** The capture time since 1970, or NaN. */
  seconds: number;
  nanoseconds: number;
  /** Decimals of a second that the file keeps. */
  timeDigits: number;
  recordedTimeOfDay: number;
  flow: Flow | undefined;
  /** The whole datagram or recorder frame, if the bytes came in one. */
  datagram: Span | undefined;
  /** Stray bytes follow the packet or frame in the file, so it may have gained some. */
  besideDamage: boolean;
  /** The packets, and all their bytes, that a payload stands for. A reassembled datagram has several. */
  packetCount: number;
  packetBytes: number;
  /** A header that we do not know, and stepped over to an IP packet behind it. */
  unknownLayer: string | undefined;
}

/** From `index` on, reassembled bytes come from another place in the input. */
export interface Seam {
  index: number;
  shift: number;
}

/** `bytes[start]` to `bytes[end - 1]`. The bytes never change, so a span may be kept. */
export interface Span {
  bytes: Uint8Array;
  start: number;
  end: number;
  /** An index plus this is the offset in the input. */
  shift: number;
  seams: Seam[] | undefined;
  origin: Origin;
}

/** A problem of the capture rather than of the feed. It gets its place from the bytes that it comes with. */
export interface CaptureProblem {
  code:
    | 'capture-truncated'
    | 'capture-corrupt'
    | 'snap-length'
    | 'packet-length'
    | 'fragment-missing'
    | 'tcp-gap'
    | 'tcp-restart'
    | 'hex-text'
    | 'limit-exceeded';
  message: string;
}

export interface PayloadSink {
  /** A datagram of `span.origin.flow`, or a recorder's frame if there is no flow. `cut` says why some is missing. */
  datagram(span: Span, cut?: CaptureProblem): void;
  /** A TCP packet, for the count. What is new in it comes to `stream`. */
  segment(span: Span): void;
  /** The data of such a packet, which fits no place in its stream. */
  strayTcpData(span: Span): void;
  /** The next bytes of a TCP flow, or of the input itself. `sealed`: a block that ends here needs no successor. */
  stream(span: Span, sealed: boolean): void;
  /** The stream of `place.origin.flow` stops, for good or at a gap. */
  streamEnd(place: Span, gap?: CaptureProblem): void;
  /** A problem of the file rather than of a feed. */
  damage(span: Span, problem: CaptureProblem): void;
  /** What is not read. It is counted, and `span` is searched for CAT021. */
  skip(span: Span, reason: SkipReason, amount?: Amount): void;
}

/** Tests the number of a packet. */
export type PacketTest = (packet: number) => boolean;

/** A reader that is fed an input chunk by chunk. What it finds does not depend on where the chunks are cut. */
export interface ChunkReader {
  push(chunk: Uint8Array): void;
  /** The input has paused: hand on what is only waiting for confirmation. */
  release(): void;
  end(): void;
}

export function createOrigin(packet = 0, seconds = Number.NaN, nanoseconds = 0, timeDigits = 0): Origin {
  return {
    packet,
    line: 0,
    seconds,
    nanoseconds,
    timeDigits,
    recordedTimeOfDay: Number.NaN,
    flow: undefined,
    datagram: undefined,
    besideDamage: false,
    packetCount: 0,
    packetBytes: 0,
    unknownLayer: undefined,
  };
}

export function createSpan(
  bytes: Uint8Array,
  start: number,
  end: number,
  shift: number,
  origin: Origin,
  seams?: Seam[],
): Span {
  return { bytes, start, end, shift, seams, origin };
}

/** A place in the input, with no bytes. */
export function emptySpan(offset: number, origin: Origin): Span {
  return createSpan(new Uint8Array(0), 0, 0, offset, origin);
}

export function subspan(span: Span, start: number, end: number): Span {
  return createSpan(span.bytes, start, end, span.shift, span.origin, span.seams);
}

/** The same seams, for bytes that have moved by so much. */
export function movedSeams(seams: Seam[] | undefined, by: number): Seam[] | undefined {
  return seams?.map(({ index, shift }) => ({ index: index + by, shift: shift - by }));
}

/** A copy that does not keep the chunk round it alive. */
export function detach(span: Span): Span {
  const { start, end } = span;
  const seams = movedSeams(span.seams, -start);
  const origin = { ...span.origin };
  const copy = createSpan(
    new Uint8Array(span.bytes.subarray(start, end)),
    0,
    end - start,
    span.shift + start,
    origin,
    seams,
  );
  origin.datagram &&= copy;
  return copy;
}

export function offsetAt(span: Span, index: number): number {
  return index + (span.seams?.findLast((seam) => seam.index <= index) ?? span).shift;
}

export function captureTime({ seconds, nanoseconds }: Pick<Origin, 'seconds' | 'nanoseconds'>): number {
  return seconds + nanoseconds / 1e9;
}

export function uint16(bytes: Uint8Array, index: number): number {
  return (bytes[index] << 8) | bytes[index + 1];
}

export function uint32(bytes: Uint8Array, index: number, littleEndian = false): number {
  return littleEndian
    ? (bytes[index] | (bytes[index + 1] << 8) | (bytes[index + 2] << 16) | (bytes[index + 3] << 24)) >>> 0
    : ((bytes[index] << 24) | (bytes[index + 1] << 16) | (bytes[index + 2] << 8) | bytes[index + 3]) >>> 0;
}

let viewedBytes: Uint8Array = new Uint8Array(0);
let view: DataView = new DataView(viewedBytes.buffer);

/**
 * For reading four bytes at a time. Most calls are for the same bytes as the last, so the last view is kept. With a new
 * view for each call, `check` takes a fifth longer.
 */
export function wordsOf(bytes: Uint8Array): DataView {
  if (bytes !== viewedBytes) {
    viewedBytes = bytes;
    view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
  return view;
}

/** Copies any number of bytes to `at`, and gives the index after them. For a record, it is quicker than `set`. */
export function copyBytes(bytes: Uint8Array, start: number, end: number, to: DataView, at: number): number {
  const from = wordsOf(bytes);
  const move = at - start;
  let index = start;
  for (; index + 4 <= end; index += 4) to.setInt32(index + move, from.getInt32(index, true), true);
  for (; index < end; index++) to.setUint8(index + move, bytes[index]);
  return end + move;
}
