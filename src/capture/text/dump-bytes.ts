import { blockLength, isFamiliarHeader, startsLikeBlock, USUAL_BLOCK_BYTES } from '../block-headers.js';
import type { CaptureProblem } from '../payload.js';
import type { Piece, TextBytes } from './text-bytes.js';

/** A place in a dump where the lines do not go on from one another. */
interface Slip {
  problem: CaptureProblem;
  line: number;
  /** Among the held bytes: where the last line before the slip starts, and where it ends. */
  lineStart: number;
  at: number;
  /** Nothing shows that bytes are missing, so it may be only the offsets that are wrong. */
  mayBeWhole: boolean;
}

/** So much is kept on either side of a slip. */
const REACH = 2 * USUAL_BLOCK_BYTES;

/**
 * Holds back the latest lines of a dump, because only the next offset shows that a line was bad. The block that a bad
 * line spoils then becomes one run of damage. In the stream, each of its halves would be an error of its own.
 */
export class DumpBytes {
  private held: Piece[] = [];
  private size = 0;
  private slip: Slip | undefined;

  constructor(private readonly sink: TextBytes) {}

  add(bytes: Uint8Array, line: number): void {
    this.held.push({ bytes, line });
    this.size += bytes.length;
    if (this.slip && this.size > this.slip.at + REACH) this.settle();
    if (!this.slip && this.size > 2 * REACH) this.handOn(this.size - REACH);
  }

  /** The bytes that come next do not go on from those so far. */
  addSlip(problem: CaptureProblem, line: number, mayBeWhole: boolean): void {
    this.settle();
    const { size, held } = this;
    this.slip = { problem, line, lineStart: size - (held.at(-1)?.bytes.length ?? 0), at: size, mayBeWhole };
  }

  flush(): void {
    this.settle();
    this.handOn(this.size);
  }

  private settle(): void {
    const { slip } = this;
    if (!slip) return;
    this.slip = undefined;
    const bytes = Buffer.concat(this.held.map((piece) => piece.bytes));
    const from = endOfSoundBytes(bytes, slip);
    const to = from >= slip.at && isBoundary(bytes, from) ? from : nextSoundBlock(bytes, from, slip);
    this.handOn(from);
    this.sink.damage(this.take(to - from), slip.line, slip.problem);
  }

  private handOn(length: number): void {
    for (const { bytes, line } of this.take(length)) this.sink.add(bytes, line);
  }

  private take(length: number): Piece[] {
    let [count, rest] = [0, length];
    while (rest > 0 && rest >= this.held[count].bytes.length) rest -= this.held[count++].bytes.length;
    const taken = this.held.splice(0, count);
    if (rest > 0) {
      const { bytes, line } = this.held[0];
      taken.push({ bytes: bytes.subarray(0, rest), line });
      this.held[0] = { bytes: bytes.subarray(rest), line };
    }
    this.size -= length;
    return taken;
  }
}

function isUsualHeader(bytes: Uint8Array, index: number): boolean {
  return isFamiliarHeader(bytes, index) && blockLength(bytes, index) < USUAL_BLOCK_BYTES;
}

/** Whether the bytes end here, or a CAT021 block starts, perhaps after blocks of other categories. */
function isBoundary(bytes: Uint8Array, start: number): boolean {
  let index = start;
  while (!startsLikeBlock(bytes, index) && isUsualHeader(bytes, index)) index += blockLength(bytes, index);
  return index === bytes.length || startsLikeBlock(bytes, index);
}

/** Goes from block to block, and byte by byte over anything else, up to the first that the slip may have spoilt. */
function endOfSoundBytes(bytes: Uint8Array, { lineStart, at, mayBeWhole }: Slip): number {
  let [index, isInStep] = [0, true];
  while (index < at) {
    isInStep = isInStep ? isUsualHeader(bytes, index) : startsLikeBlock(bytes, index);
    const end = index + (isInStep ? blockLength(bytes, index) : 1);
    const isBorneOut = isInStep && (end === at || ((end < at || mayBeWhole) && isBoundary(bytes, end)));
    if (end > lineStart && !isBorneOut) break;
    index = end;
  }
  return index;
}

function nextSoundBlock(bytes: Uint8Array, from: number, { lineStart, at, mayBeWhole }: Slip): number {
  for (let index = Math.max(from, lineStart); index < bytes.length; index++) {
    if (!startsLikeBlock(bytes, index)) continue;
    if (index >= at || (index > from && mayBeWhole && isBoundary(bytes, index + blockLength(bytes, index))))
      return index;
  }
  return bytes.length;
}
