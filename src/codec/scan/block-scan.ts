import type { Layout } from '../editions.js';
import { BLOCK_HEADER_BYTES } from '../structure.js';
import type { Scanner } from './compiler.js';
import { BROKEN, FLAG_MASK, scannedLength } from './flags.js';
import { createPlaces, type Places } from './places.js';
import { bulkScannerOf } from './scanner.js';

/** What the scanner found of each record of one block. It is filled anew for the next block. */
export class BlockScan {
  layout: Layout | undefined;
  count = 0;
  /** The flags of all the records together. Without BROKEN, the records fill the block exactly. */
  flags = 0;
  /** For each record, its length and flags, and where its items start. */
  readonly results: number[] = [];
  readonly places: Places[] = [];
  private scanner!: Scanner;

  /** Scans the records of the block from `start` to `end`, up to the first that breaks off. */
  fill(layout: Layout, bytes: Uint8Array, start: number, end: number): this {
    if (layout !== this.layout) this.scanner = bulkScannerOf(layout);
    this.layout = layout;
    const { places, results } = this;
    let count = 0;
    let flags = 0;
    for (let index = start + BLOCK_HEADER_BYTES; index < end && !(flags & BROKEN); count++) {
      if (count === places.length) places.push(createPlaces());
      const result = this.scanner(bytes, index, end, places[count]);
      results[count] = result;
      flags |= result & FLAG_MASK;
      index += scannedLength(result);
    }
    this.count = count;
    this.flags = flags;
    return this;
  }
}
