/** Finds the records of a block that does not simply add up. */

import type { Scanner } from '../codec/scan/compiler.js';
import { ANY_PROBLEM, BROKEN, INCOMPLETE, INVALID, SPARE_BITS, scannedLength } from '../codec/scan/flags.js';
import { createItemStarts } from '../codec/scan/item-starts.js';
import { BLOCK_HEADER_BYTES, NO_SOURCE, sourceOfRecord } from '../codec/structure.js';
import { type Block, isCaptureCut } from '../framing/block.js';

export interface Piece {
  start: number;
  end: number;
  /** False for bytes that break off, or are no record at all. */
  isWhole: boolean;
}

const scratch = createItemStarts();

export function splitRecords(block: Block, scan: Scanner): Piece[] {
  return new Splitter(block, scan).pieces();
}

class Splitter {
  private readonly first: number;
  private readonly source: number;
  /** The block's LEN is right, and its records end exactly there. */
  private readonly addsUp: boolean;
  /** The last place found at which records surely go on. It is kept, so that no byte is searched twice. */
  private restart: number;

  constructor(
    private readonly block: Block,
    private readonly scanner: Scanner,
  ) {
    this.first = this.restart = block.start + BLOCK_HEADER_BYTES;
    this.source = sourceOfRecord(block.bytes, this.first, block.end);
    this.addsUp = !block.problem && this.endOfRecords() === block.end;
  }

  pieces(): Piece[] {
    const pieces: Piece[] = [];
    let previousScan = 0;
    for (let start = this.first; start < this.block.end; start = pieces[pieces.length - 1].end) {
      const scan = this.scan(start);
      const end = start + scannedLength(scan);
      const isWhole = !(scan & BROKEN) && this.isRealRecord(start, scan, previousScan) && this.endsInStep(start, end);
      pieces.push({ start, end: isWhole ? end : this.restartAfter(start), isWhole });
      previousScan = scan;
    }
    return pieces;
  }

  /** Whether bytes that parse as a record were sent as one. */
  private isRealRecord(start: number, scan: number, previousScan: number): boolean {
    const { problem } = this.block;
    // Where the sender or the file lost or gained a byte, the rest often parses, but with illegal values.
    if (problem && !isCaptureCut(problem)) return !(scan & (INCOMPLETE | INVALID));
    // Chance bytes often parse too, but without the mandatory items.
    if (!(scan & INCOMPLETE)) return true;
    // So a record that really lacks one is believed only where a record must start.
    const followsSpotlessRecord = this.addsUp && !(previousScan & (ANY_PROBLEM | SPARE_BITS));
    return start === this.first || this.hasBlockSource(start) || followsSpotlessRecord;
  }

  /** A record that lacks an octet takes one from the next, and then ends past the place where that one starts. */
  private endsInStep(start: number, end: number): boolean {
    if (this.addsUp || end === this.block.end || this.hasBlockSource(end)) return true;
    return this.restartAfter(start) >= end;
  }

  private restartAfter(index: number): number {
    const { end } = this.block;
    if (this.restart <= index) {
      this.restart = index + 1;
      while (this.restart < end && !this.isRestart(this.restart)) this.restart++;
    }
    return Math.min(this.restart, end);
  }

  /** A legal record of the block's source, and after it the block's end or another record of that source. */
  private isRestart(index: number): boolean {
    if (!this.hasBlockSource(index)) return false;
    const scan = this.scan(index);
    if (scan & (BROKEN | INCOMPLETE | INVALID)) return false;
    const end = index + scannedLength(scan);
    return end === this.block.end || this.hasBlockSource(end);
  }

  /** The records of a block nearly always share their source, which makes it a mark of where one starts. */
  private hasBlockSource(index: number): boolean {
    return this.source !== NO_SOURCE && sourceOfRecord(this.block.bytes, index, this.block.end) === this.source;
  }

  private endOfRecords(): number {
    let index = this.first;
    while (index < this.block.end) {
      const scan = this.scan(index);
      if (scan & BROKEN) break;
      index += scannedLength(scan);
    }
    return index;
  }

  private scan(index: number): number {
    return this.scanner(this.block.bytes, index, this.block.end, scratch);
  }
}
