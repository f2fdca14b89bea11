/** Puts selected findings back together as blocks and datagrams, for `extract` and `replay`. */

import type { Origin, Span } from '../capture/payload.js';
import { encodeBlock } from '../codec/encoder.js';
import { CONTAINER_CODES } from '../codec/problems.js';
import { BLOCK_HEADER_BYTES } from '../codec/structure.js';
import type { Block } from '../framing/block.js';
import {
  afterHeader,
  type DamageFinding,
  type FindingSink,
  isTrusted,
  type RecordFinding,
} from '../records/findings.js';
import { reportTime } from '../records/time-of-day.js';

export interface Excerpt {
  payload: Uint8Array;
  origin: Origin;
  /** Of its first record that can be trusted, else NaN. */
  timeOfDay: number;
}

/** Each datagram gives one excerpt; where there are no datagrams, each block or run of damage does. */
export class Excerpts implements FindingSink {
  private unit: Span | undefined;
  private timeOfDay = Number.NaN;
  private pieces: Uint8Array[] = [];
  private block: Block | undefined;
  private ranges: [start: number, end: number][] = [];
  private isProblemSelected = false;

  constructor(
    /** Whether whole datagrams are wanted, with other categories, recorder headers and trailers. */
    private readonly isWhole: boolean,
    private readonly onExcerpt: (excerpt: Excerpt) => void,
  ) {}

  record(record: RecordFinding): void {
    const { block, start, end, problems } = record;
    this.enter(block, block);
    this.ranges.push([start, end]);
    if (block.problem) this.isProblemSelected ||= problems.includes(block.problem);
    if (Number.isNaN(this.timeOfDay) && isTrusted(record)) this.timeOfDay = reportTime(record);
  }

  damage(damage: DamageFinding): void {
    const { span, block, problem } = damage;
    if (block && problem.isOfEveryBlock) this.enter(block, block);
    if (CONTAINER_CODES.has(problem.code) || span.start === span.end) return;
    this.enter(block ?? span, block);
    if (!block) this.pieces.push(span.bytes.subarray(span.start, span.end));
    else {
      this.ranges.push([afterHeader(damage), span.end]);
      this.isProblemSelected = true;
    }
  }

  skipped(block: Block): void {
    if (this.isWhole) this.enter(block, undefined);
  }

  /** Hands on what is gathered. All findings of a datagram come in one go, so this is safe between chunks. */
  flush(): void {
    this.closeBlock();
    const { unit, pieces, timeOfDay } = this;
    if (!unit) return;
    const payload = this.isWhole ? unit.bytes.subarray(unit.start, unit.end) : Buffer.concat(pieces);
    this.unit = undefined;
    this.pieces = [];
    this.timeOfDay = Number.NaN;
    this.onExcerpt({ payload, origin: unit.origin, timeOfDay });
  }

  private enter(span: Span, block: Block | undefined): void {
    const unit = span.origin.datagram ?? span;
    if (unit !== this.unit) this.flush();
    if (block !== this.block) this.closeBlock();
    this.unit = unit;
    this.block = block;
  }

  private closeBlock(): void {
    if (this.block && !this.isWhole) this.pieces.push(this.selectedBytes(this.block));
    this.block = undefined;
    this.ranges = [];
    this.isProblemSelected = false;
  }

  /** A block whose problem is selected stays as it was, wrong LEN and all: that is the evidence. */
  private selectedBytes({ bytes, start, end, problem }: Block): Uint8Array {
    const parts = this.ranges.map(([from, to]) => bytes.subarray(from, to));
    // Only the mistake that every block has was selected, so the first block stands for them all.
    if (parts.length === 0) return bytes.subarray(start, end);
    const isAll = parts.reduce((sum, part) => sum + part.length, BLOCK_HEADER_BYTES) >= end - start;
    return problem && this.isProblemSelected && isAll ? bytes.subarray(start, end) : encodeBlock(parts);
  }
}
