import { blockLength, USUAL_BLOCK_BYTES } from '../capture/block-headers.js';
import { CATEGORY, type Layout, type RefEdition } from '../codec/editions.js';
import { fieldReader } from '../codec/field-reader.js';
import { distinctLayouts, endOfRecords } from '../codec/fit.js';
import { BlockScan } from '../codec/scan/block-scan.js';
import { INCOMPLETE, NOT_CLEAN, NOT_SOUND, scannedLength } from '../codec/scan/flags.js';
import { createItemStarts } from '../codec/scan/item-starts.js';
import { scannerOf } from '../codec/scan/scanner.js';
import { BLOCK_HEADER_BYTES, sourceOfBlock } from '../codec/structure.js';

export const SMALLEST_CAT021_BLOCK = 13;

const readFreeForm = fieldReader({ registers: '@I250', expansion: '@RE', special: '@SP' });

const SOUND_START_BYTES = 256;
const TOO_FEW_FOR_CHANCE = 1024 * 1024;

/** CAT 21, and an FSPEC that announces I021/010 and 040, as every edition requires. */
export function startsLikeCat021(bytes: Uint8Array, index: number): boolean {
  return bytes[index] === CATEGORY && (bytes[index + BLOCK_HEADER_BYTES] & 0xc0) === 0xc0;
}

/** Tells real CAT021 blocks from chance, before any edition is chosen, and remembers what the input has carried. */
export class Recogniser {
  private readonly sources = new Uint8Array(0x10000);
  private readonly categories = new Uint8Array(0x100);
  private readonly glimpsed = new Set<number>();
  private searchedBytes = 0;
  private readonly itemStarts = createItemStarts();
  private readonly scan = new BlockScan();
  /** For each source, the index of the layout that last found one of its blocks clean. */
  private readonly likeliestLayouts = new Uint8Array(0x10000);

  constructor(private readonly layouts: readonly Layout[]) {}

  /**
   * Scans every record of a CAT021 block, in an edition that finds them all clean if there is one. The answer holds
   * until the next call.
   */
  read(bytes: Uint8Array, start: number, end: number): BlockScan {
    const { layouts, scan } = this;
    const source = sourceOfBlock(bytes, start, end) & 0xffff;
    const likeliest = layouts[this.likeliestLayouts[source]];
    if (!(scan.fill(likeliest, bytes, start, end).flags & NOT_CLEAN)) return scan;
    return this.readInOtherEdition(source, bytes, start, end) ?? scan;
  }

  remember(bytes: Uint8Array, start: number, end: number): void {
    this.categories[bytes[start]] = 1;
    const source = bytes[start] === CATEGORY ? sourceOfBlock(bytes, start, end) : -1;
    if (source >= 0) this.sources[source] = 1;
  }

  knowsCategory(category: number): boolean {
    return this.categories[category] === 1;
  }

  knowsSource(source: number): boolean {
    return source >= 0 && this.sources[source] === 1;
  }

  isFromKnownSource(bytes: Uint8Array, start: number, limit: number): boolean {
    return bytes[start] === CATEGORY && this.knowsSource(sourceOfBlock(bytes, start, limit));
  }

  /** In some edition the records fill the block, with their mandatory items. */
  isSound(bytes: Uint8Array, start: number, end: number): boolean {
    return this.fits(bytes, start, end, NOT_SOUND);
  }

  /** It is sound, and every value is legal. */
  isClean(bytes: Uint8Array, start: number, end: number): boolean {
    return this.fits(bytes, start, end, NOT_CLEAN);
  }

  /** Whether a block may prove sound, when only its bytes up to `limit` have come. */
  mayBeSound(bytes: Uint8Array, start: number, limit: number): boolean {
    return this.layouts.some((layout) => {
      const next = endOfRecords(layout, bytes, start + BLOCK_HEADER_BYTES, limit, NOT_SOUND);
      return (
        limit - next < SMALLEST_CAT021_BLOCK || !(scannerOf(layout)(bytes, next, limit, this.itemStarts) & INCOMPLETE)
      );
    });
  }

  /** Whether a long block has a good many sound records at its start, whatever comes later. */
  startsSoundly(bytes: Uint8Array, start: number, end: number): boolean {
    const limit = Math.min(end, start + 2 * SOUND_START_BYTES);
    const endIn = (layout: Layout): number => endOfRecords(layout, bytes, start + BLOCK_HEADER_BYTES, limit, NOT_SOUND);
    return this.layouts.some((layout) => endIn(layout) - start >= SOUND_START_BYTES);
  }

  /**
   * Whether there is a clean block anywhere in bytes that were not taken for ASTERIX. A gigabyte of noise has one by
   * chance, so once much has been searched, it must fill the bytes exactly, or its source have come before.
   */
  holdsCat021(bytes: Uint8Array, start: number, limit: number): boolean {
    this.searchedBytes += limit - start;
    for (let index = start; index + SMALLEST_CAT021_BLOCK <= limit; index++) {
      if (!startsLikeCat021(bytes, index)) continue;
      const end = index + blockLength(bytes, index);
      if (end > limit || !this.isClean(bytes, index, end)) continue;
      const source = sourceOfBlock(bytes, index, end);
      const isExact = index === start && end === limit;
      if (isExact || this.searchedBytes < TOO_FEW_FOR_CHANCE || this.knowsSource(source) || this.glimpsed.has(source))
        return true;
      this.glimpsed.add(source);
    }
    return false;
  }

  /** The ends of the records that lie in a row from `start`, under the edition that reads most of them. */
  recordEnds(bytes: Uint8Array, start: number, limit: number): number[] {
    const runs = this.layouts.map((layout) => {
      const ends: number[] = [];
      for (let index = start; index < limit; index = ends[ends.length - 1]) {
        const scan = scannerOf(layout)(bytes, index, limit, this.itemStarts);
        if (scan & NOT_SOUND) break;
        ends.push(index + scannedLength(scan));
      }
      return ends;
    });
    return runs.reduce((best, ends) => ((ends.at(-1) ?? 0) > (best.at(-1) ?? 0) ? ends : best));
  }

  /** Whether this may be the start of a block that is broken or cut. */
  isBlockStart(bytes: Uint8Array, start: number, limit: number): boolean {
    if (start + BLOCK_HEADER_BYTES >= limit || !startsLikeCat021(bytes, start)) return false;
    if (this.isFromKnownSource(bytes, start, limit) || this.isClean(bytes, start, limit)) return true;
    const hasItsItems = (layout: Layout): boolean =>
      !(scannerOf(layout)(bytes, start + BLOCK_HEADER_BYTES, limit, this.itemStarts) & INCOMPLETE);
    return blockLength(bytes, start) < USUAL_BLOCK_BYTES / 2 && this.layouts.some(hasItsItems);
  }

  /**
   * Whether a sound block may well have what looks like a header at `index`. RE, SP and the Mode S registers can hold
   * any bytes. And the last three bytes of a record are followed by an FSPEC, as a header is: they need only start with
   * 21, as a time of day does from 02:59:12 to 03:07:44.
   */
  mayHoldHeader(bytes: Uint8Array, start: number, end: number, index: number): boolean {
    const { itemStarts } = this;
    return this.layouts.some((layout) => {
      let record = start + BLOCK_HEADER_BYTES;
      let next = record;
      while (next <= index) {
        record = next;
        const scan = scannerOf(layout)(bytes, record, end, itemStarts);
        if (scan & NOT_SOUND) return false;
        next += scannedLength(scan);
      }
      if (index < record) return false;
      const { registers, expansion, special } = readFreeForm({ layout, bytes, start: record, itemStarts });
      const isInRegisters = index > registers && index <= registers + 8 * bytes[registers];
      return index + BLOCK_HEADER_BYTES === next || index > expansion || index > special || isInRegisters;
    });
  }

  private readInOtherEdition(source: number, bytes: Uint8Array, start: number, end: number): BlockScan | undefined {
    const { layouts, scan } = this;
    const found = layouts.findIndex((layout) => layout !== scan.layout && fills(layout, bytes, start, end, NOT_CLEAN));
    if (found < 0) return undefined;
    this.likeliestLayouts[source] = found;
    return scan.fill(layouts[found], bytes, start, end);
  }

  private fits(bytes: Uint8Array, start: number, end: number, faults: number): boolean {
    return (
      end - start >= SMALLEST_CAT021_BLOCK && this.layouts.some((layout) => fills(layout, bytes, start, end, faults))
    );
  }
}

function fills(layout: Layout, bytes: Uint8Array, start: number, end: number, faults: number): boolean {
  return endOfRecords(layout, bytes, start + BLOCK_HEADER_BYTES, end, faults) === end;
}

/** Knows the blocks of every edition, and tries a named one first. */
export function recogniserFor(named: Layout | undefined, ref: RefEdition): Recogniser {
  return new Recogniser([...new Set([...(named ? [named] : []), ...distinctLayouts(ref)])]);
}
