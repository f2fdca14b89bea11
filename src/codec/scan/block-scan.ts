import type { Layout } from '../editions.js';
import { BLOCK_HEADER_BYTES } from '../structure.js';
import type { Scanner } from './compiler.js';
import { BROKEN, FLAG_MASK, scannedLength } from './flags.js';
import { createPlaces, MOST_ITEMS, PLACES_LENGTH, type Places } from './places.js';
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
  private scannerLayout: Layout | undefined;

  /** Scans the records of the block from `start` to `end`, up to the first that breaks off. */
  fill(layout: Layout, bytes: Uint8Array, start: number, end: number): this {
    if (layout !== this.scannerLayout) this.scanner = bulkScannerOf(layout);
    this.layout = this.scannerLayout = layout;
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

  /** The words that `pack` writes. */
  get packedLength(): number {
    return 1 + this.count * (1 + PLACES_LENGTH);
  }

  /** Writes it for a copy of the block that lies `move` bytes further on. No record may be broken or have an opaque RE. */
  pack(words: Int32Array, at: number, move: number): void {
    let next = at;
    words[next++] = this.count;
    for (let record = 0; record < this.count; record++, next += PLACES_LENGTH) {
      const places = this.places[record];
      words[next++] = this.results[record];
      for (let index = 0; index < MOST_ITEMS; index++) words[next + index] = places[index] + move;
      for (let index = MOST_ITEMS; index < PLACES_LENGTH; index++) words[next + index] = places[index];
    }
  }

  unpack(layout: Layout, words: Int32Array, at: number): this {
    let next = at;
    this.layout = layout;
    this.count = words[next++];
    this.flags = 0;
    for (let record = 0; record < this.count; record++, next += PLACES_LENGTH) {
      if (record === this.places.length) this.places.push(createPlaces());
      const places = this.places[record];
      this.results[record] = words[next];
      this.flags |= words[next++] & FLAG_MASK;
      for (let index = 0; index < PLACES_LENGTH; index++) places[index] = words[next + index];
    }
    return this;
  }
}
