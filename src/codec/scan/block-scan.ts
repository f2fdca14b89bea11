import type { Layout } from '../editions.js';
import { BLOCK_HEADER_BYTES } from '../structure.js';
import type { Scanner } from './compiler.js';
import { BROKEN, FLAG_MASK, scannedLength } from './flags.js';
import { createPlaces, MOST_ITEMS, type Places } from './places.js';
import { bulkScannerOf } from './scanner.js';

/** A packed record has its result, and the two words that say which items raised a flag. */
const WORDS_BESIDE_ITEMS = 3;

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
  private itemCount = 0;

  /** Scans the records of the block from `start` to `end`, up to the first that breaks off. */
  fill(layout: Layout, bytes: Uint8Array, start: number, end: number): this {
    this.use(layout);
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

  /** The number of words that `pack` writes. */
  get packedLength(): number {
    return 1 + this.count * (this.itemCount + WORDS_BESIDE_ITEMS);
  }

  /** Writes the scan into `words`, for another thread. The places that the layout does not use are left out. */
  pack(words: Int32Array, at: number): void {
    const { itemCount } = this;
    words[at] = this.count;
    for (let record = 0, next = at + 1; record < this.count; record++, next += itemCount) {
      const places = this.places[record];
      words[next++] = this.results[record];
      words[next++] = places[MOST_ITEMS];
      words[next++] = places[MOST_ITEMS + 1];
      for (let index = 0; index < itemCount; index++) words[next + index] = places[index];
    }
  }

  unpack(layout: Layout, words: Int32Array, at: number): this {
    this.use(layout);
    this.count = words[at];
    this.flags = 0;
    const { itemCount } = this;
    for (let record = 0, next = at + 1; record < this.count; record++, next += itemCount) {
      if (record === this.places.length) this.places.push(createPlaces());
      const places = this.places[record];
      this.results[record] = words[next];
      this.flags |= words[next++] & FLAG_MASK;
      places[MOST_ITEMS] = words[next++];
      places[MOST_ITEMS + 1] = words[next++];
      for (let index = 0; index < itemCount; index++) places[index] = words[next + index];
    }
    return this;
  }

  private use(layout: Layout): void {
    if (layout === this.layout) return;
    this.layout = layout;
    this.scanner = bulkScannerOf(layout);
    this.itemCount = layout.record.subfields.length;
  }
}
