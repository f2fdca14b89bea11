import type { Layout } from '../editions.js';
import { BLOCK_HEADER_BYTES } from '../structure.js';
import type { Scanner } from './compiler.js';
import { BROKEN, FLAG_MASK, OPAQUE, scannedLength } from './flags.js';
import { createItemStarts, type ItemStarts, MOST_ITEMS } from './item-starts.js';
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
  readonly itemStarts: ItemStarts[] = [];
  private scanner!: Scanner;
  private itemCount = 0;

  /** Scans the records of the block from `start` to `end`, up to the first that breaks off. */
  fill(layout: Layout, bytes: Uint8Array, start: number, end: number): this {
    this.use(layout);
    const { itemStarts, results } = this;
    let count = 0;
    let flags = 0;
    for (let index = start + BLOCK_HEADER_BYTES; index < end && !(flags & BROKEN); count++) {
      if (count === itemStarts.length) itemStarts.push(createItemStarts());
      const result = this.scanner(bytes, index, end, itemStarts[count]);
      results[count] = result;
      flags |= result & FLAG_MASK;
      index += scannedLength(result);
    }
    this.count = count;
    this.flags = flags;
    return this;
  }

  /** Whether `pack` can take it: every record is whole, and short enough to say in one byte where an item starts. */
  get canPack(): boolean {
    for (let record = 0; record < this.count; record++) if (scannedLength(this.results[record]) > 255) return false;
    return !(this.flags & (BROKEN | OPAQUE));
  }

  /** The number of words that `pack` writes. */
  get packedLength(): number {
    return 1 + this.count * (WORDS_BESIDE_ITEMS + ((this.itemCount + 3) >> 2));
  }

  /**
   * Writes the scan of the block at `blockStart` into `words`, for another thread. Four items share a word, because
   * memory is slow to pass from one core to another.
   */
  pack(words: Int32Array, at: number, blockStart: number): void {
    let next = at;
    let start = blockStart + BLOCK_HEADER_BYTES;
    words[next++] = this.count;
    for (let record = 0; record < this.count; record++) {
      const itemStarts = this.itemStarts[record];
      for (let item = 0; item < this.itemCount; item += 4) {
        words[next++] =
          ((itemStarts[item] - start) & 255) |
          (((itemStarts[item + 1] - start) & 255) << 8) |
          (((itemStarts[item + 2] - start) & 255) << 16) |
          ((itemStarts[item + 3] - start) << 24);
      }
      words[next++] = itemStarts[MOST_ITEMS];
      words[next++] = itemStarts[MOST_ITEMS + 1];
      words[next++] = this.results[record];
      start += scannedLength(this.results[record]);
    }
  }

  unpack(layout: Layout, words: Int32Array, at: number, blockStart: number): this {
    this.use(layout);
    let next = at;
    let start = blockStart + BLOCK_HEADER_BYTES;
    this.count = words[next++];
    this.flags = 0;
    for (let record = 0; record < this.count; record++) {
      if (record === this.itemStarts.length) this.itemStarts.push(createItemStarts());
      const itemStarts = this.itemStarts[record];
      for (let item = 0; item < this.itemCount; item += 4) {
        const word = words[next++];
        itemStarts[item] = start + (word & 255);
        itemStarts[item + 1] = start + ((word >> 8) & 255);
        itemStarts[item + 2] = start + ((word >> 16) & 255);
        itemStarts[item + 3] = start + (word >>> 24);
      }
      itemStarts[MOST_ITEMS] = words[next++];
      itemStarts[MOST_ITEMS + 1] = words[next++];
      this.results[record] = words[next++];
      this.flags |= this.results[record] & FLAG_MASK;
      start += scannedLength(this.results[record]);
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
