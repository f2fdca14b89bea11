import { plural } from '../base/wording.js';
import { blockLength } from '../capture/block-headers.js';
import { type Span, subspan } from '../capture/payload.js';
import { CATEGORY, type Layout } from '../codec/editions.js';
import { type Problem, severityOf } from '../codec/problems.js';
import { type Reading, readRecord } from '../codec/reader.js';
import { BlockScan } from '../codec/scan/block-scan.js';
import {
  ANY_PROBLEM,
  BROKEN,
  FLAG_MASK,
  INCOMPLETE,
  NOTICE_FLAGS,
  SCANNED_NOTICES,
  SPARE_BITS,
  scannedLength,
} from '../codec/scan/flags.js';
import { createItemStarts, type ItemStarts } from '../codec/scan/item-starts.js';
import { scannerOf } from '../codec/scan/scanner.js';
import { BLOCK_HEADER_BYTES, NO_SOURCE, sourceOfBlock, sourceOfRecord } from '../codec/structure.js';
import { type Block, isCaptureCut } from '../framing/block.js';
import type { Feed } from './editions/feed.js';
import { type DamageFinding, type FindingSink, flaggedProblems, type RecordFinding, statusOf } from './findings.js';
import type { ByteCounts } from './input-summary.js';
import { type Piece, splitRecords } from './record-splitter.js';
import { checkRules } from './rules.js';
import { readServices } from './services.js';
import { viewOf } from './view.js';

const NO_PROBLEMS: readonly Problem[] = [];

/** Reads the records of each block with the scanner. Only what that flags is read carefully. */
export class RecordWalker {
  /** Blocks by category. */
  readonly blocks = new Float64Array(256);
  records = 0;
  unreadableServices = 0;
  readonly bytes: ByteCounts = { cat021: 0, otherCategories: 0, damage: 0 };
  private blockNumber = 0;
  /** For a block that framing has not scanned, or has scanned in another edition. */
  private readonly ownScan = new BlockScan();
  /** For a record of a block that does not add up. */
  private readonly itemStarts = createItemStarts();
  private layout: Layout | undefined;
  /** For the damage that follows it. */
  private last: RecordFinding | undefined;
  private lastTimeOfDay: number | undefined;

  constructor(
    private readonly sink: FindingSink,
    private readonly file: string | undefined,
    /** For tests that hold the two paths equal. */
    private readonly isAlwaysCareful = false,
  ) {}

  /** `feed` is undefined for other categories. `given` is what framing found of the records. */
  block(block: Block, feed: Feed | undefined, given?: BlockScan): void {
    this.enter(block, feed);
    if (!feed) {
      this.otherBlock(block);
      return;
    }
    if (block.problem?.isOfEveryBlock) {
      this.problem(subspan(block, block.start, block.start), block.problem, block);
      block.problem = undefined;
    }
    const scan = this.wholeRecordsOf(block, feed, given);
    if (scan) this.emitScanned(block, feed, scan, true);
    else this.blockWithProblems(block, feed);
  }

  /** Passes on a block that reads the same in every candidate edition, so that it need not wait for the choice. */
  untellingBlock(block: Block, feed: Feed, given?: BlockScan): boolean {
    const scan = this.wholeRecordsOf(block, feed, given);
    if (!scan || feed.isTelling(block, scan)) return false;
    this.enter(block, feed);
    this.emitScanned(block, feed, scan, false);
    return true;
  }

  problem(span: Span, problem: Problem, block?: Block): void {
    const own = block ? sourceOfBlock(block.bytes, block.start, block.end) : NO_SOURCE;
    const { last } = this;
    const neighbour = last?.block.origin.flow === span.origin.flow ? last?.source : undefined;
    const source = own === NO_SOURCE || block?.problem ? (neighbour ?? own) : own;
    const damage: DamageFinding = {
      file: this.file,
      span,
      problem,
      block,
      layout: block && this.layout,
      source,
      timeOfDay: this.timeOfLastRecord(),
      isContext: false,
    };
    if (severityOf(problem.code) !== 'error') {
      this.sink.remark?.(damage);
      return;
    }
    this.bytes.damage += span.end - span.start;
    if (block) this.bytes.cat021 -= span.end - span.start;
    this.sink.damage(damage);
  }

  private otherBlock(block: Block): void {
    const { file, sink } = this;
    sink.skipped?.(block, file);
    for (const service of readServices(block, file)) {
      const { problem, start, end, source } = service;
      sink.service?.(service);
      if (problem?.code !== 'service-unreadable') continue;
      this.unreadableServices++;
      const span = subspan(block, start, end);
      sink.remark?.({
        file,
        span,
        problem,
        block: undefined,
        layout: undefined,
        source,
        timeOfDay: Number.NaN,
        isContext: false,
      });
    }
  }

  /** Its `itemStarts` have been used again since, so it is scanned anew. That is cheaper than reading every record's time. */
  private timeOfLastRecord(): number {
    const { last } = this;
    if (!last) return Number.NaN;
    if (this.lastTimeOfDay === undefined) {
      const itemStarts = createItemStarts();
      scannerOf(last.layout)(last.bytes, last.start, last.end, itemStarts);
      this.lastTimeOfDay = viewOf({ ...last, itemStarts }).timeOfDay;
    }
    return this.lastTimeOfDay;
  }

  /** The last record's bytes are about to be used again, so what is needed of them is read now. */
  forgetBytes(): void {
    this.timeOfLastRecord();
  }

  private enter(block: Block, feed: Feed | undefined): void {
    if (feed) this.layout = feed.layout;
    block.number = ++this.blockNumber;
    const category = block.bytes[block.start];
    this.blocks[category]++;
    if (category === CATEGORY)
      this.bytes.cat021 += block.end - block.start - (block.isHeadless ? BLOCK_HEADER_BYTES : 0);
    else this.bytes.otherCategories += block.end - block.start;
  }

  /** The scan of a block that whole records fill; undefined if the block must be taken apart with care. */
  private wholeRecordsOf(block: Block, { layout }: Feed, given: BlockScan | undefined): BlockScan | undefined {
    if (block.problem || block.besideDamage || block.isHeadless || this.isAlwaysCareful) return undefined;
    const scan = given?.layout === layout ? given : this.ownScan.fill(layout, block.bytes, block.start, block.end);
    // Among several records, one that lacks its mandatory items may be no record at all.
    return scan.flags & BROKEN || (scan.flags & INCOMPLETE && scan.count > 1) ? undefined : scan;
  }

  private emitScanned(block: Block, feed: Feed, scan: BlockScan, mayTell: boolean): void {
    const { itemStarts, results } = scan;
    const problems = scan.flags & (ANY_PROBLEM | SPARE_BITS) ? this.editionProblems(block, feed, mayTell) : NO_PROBLEMS;
    let start = block.start + BLOCK_HEADER_BYTES;
    for (let record = 0; record < scan.count; record++) {
      const next = start + scannedLength(results[record]);
      this.emit(block, feed, start, next, itemStarts[record], results[record], problems, undefined);
      start = next;
    }
  }

  private editionProblems(block: Block, feed: Feed, mayTell: boolean): readonly Problem[] {
    const rival = feed.noteMisfit(block, mayTell);
    if (!rival) return NO_PROBLEMS;
    const message = `the block fits edition ${rival.edition} better than ${feed.layout.edition}, and the source's earlier blocks fit both`;
    return [{ code: 'edition-doubt', start: block.start, end: block.end, message }];
  }

  private blockWithProblems(block: Block, feed: Feed): void {
    const { start, problem } = block;
    const pieces = splitRecords(block, scannerOf(feed.layout));
    const shared = this.sharedProblems(block, feed, pieces);
    const broken = pieces.find((piece) => !piece.isWhole && (piece === pieces[0] || mayBeCutRecord(block, piece)));
    if (problem && !broken) {
      // No record is cut, so it is LEN that is wrong.
      const ofLength: Problem =
        problem.code === 'block-spliced' && pieces.length > 0 ? { ...problem, code: 'block-length' } : problem;
      this.problem(subspan(block, start, pieces[0]?.start ?? block.end), ofLength, block);
    }
    for (const piece of pieces) {
      if (piece.isWhole) this.wholePiece(block, feed, piece, shared);
      else if (problem && piece === broken) this.cutPiece(block, feed, piece, problem);
      else this.brokenPiece(block, feed, piece);
    }
  }

  private wholePiece(block: Block, feed: Feed, piece: Piece, shared: readonly Problem[]): void {
    const { start, end } = piece;
    if (this.isAlwaysCareful) {
      const reading = readRecord(feed.layout, block.bytes, start, end);
      this.emitReading(block, feed, piece, reading, [...reading.problems, ...shared]);
    } else
      this.emit(
        block,
        feed,
        start,
        end,
        this.itemStarts,
        scannerOf(feed.layout)(block.bytes, start, end, this.itemStarts),
        shared,
        undefined,
      );
  }

  /** The problems of a block that every record in it shares. */
  private sharedProblems(block: Block, feed: Feed, pieces: readonly Piece[]): readonly Problem[] {
    const { bytes, start, end, problem } = block;
    const broken = pieces.find((piece) => !piece.isWhole);
    if (problem) {
      return isCaptureCut(problem) && (!broken || broken.end === end)
        ? NO_PROBLEMS
        : [{ ...problem, code: 'broken-block', message: `its block is broken: ${problem.message}` }];
    }
    if (block.isHeadless) {
      const first = start + BLOCK_HEADER_BYTES;
      return [
        {
          code: 'missing-header',
          start: first,
          end: first,
          message: 'CAT and LEN are missing; expected them before the record',
        },
      ];
    }
    if (block.besideDamage) {
      const message = `LEN is ${blockLength(bytes, start)}, but what follows there is damage; expected a block or the end`;
      return [{ code: 'beside-damage', start: end - 1, end, message }];
    }
    const editionProblems = this.editionProblems(block, feed, true);
    if (!broken) return editionProblems;
    const message = `its block is broken: ${plural(broken.end - broken.start, 'byte')} from byte ${broken.start - start} of it on are no whole record`;
    return [{ code: 'broken-block', start: broken.start, end: broken.end, message }, ...editionProblems];
  }

  /** Where a block's problem shows. The item that happens to overrun there is innocent, and is not named. */
  private cutPiece(block: Block, feed: Feed, piece: Piece, problem: Problem): void {
    // Where another block was spliced on, bytes may be missing anywhere. At an end, the record just breaks off.
    const isCutOff = piece.end === block.end && problem.code !== 'block-length' && problem.code !== 'block-spliced';
    const reading = isCutOff ? readRecord(feed.layout, block.bytes, piece.start, piece.end) : undefined;
    if (reading && isBrokenRecord(block, piece, reading)) {
      this.emitReading(block, feed, piece, reading, [
        problem,
        ...reading.problems.filter(({ code }) => code !== 'item-overrun'),
      ]);
    } else {
      const isFirst = piece.start === block.start + BLOCK_HEADER_BYTES;
      this.problem(subspan(block, isFirst ? block.start : piece.start, piece.end), problem, block);
    }
  }

  private brokenPiece(block: Block, feed: Feed, piece: Piece): void {
    const { start, end } = piece;
    const reading = readRecord(feed.layout, block.bytes, start, end);
    if (isBrokenRecord(block, piece, reading)) {
      this.emitReading(block, feed, piece, reading, reading.problems);
      return;
    }
    const message = `${plural(end - start, 'byte')} inside the block are no record; expected an FSPEC and the mandatory items`;
    const cause =
      hasItems(reading) || block.problem
        ? undefined
        : reading.problems.findLast(({ code }) => severityOf(code) === 'error');
    this.problem(subspan(block, start, end), cause ?? { code: 'stray-bytes', start, end, message }, block);
  }

  private emitReading(
    block: Block,
    feed: Feed,
    { start, end }: Piece,
    reading: Reading,
    all: readonly Problem[],
  ): void {
    const { itemStarts } = this;
    const scan = scannerOf(feed.layout)(block.bytes, start, end, itemStarts);
    const notices = SCANNED_NOTICES.reduce(
      (flags, notice, bit) => flags | (all.some(({ code }) => code === notice) ? 1 << bit : 0),
      0,
    );
    const problems = all.filter(({ code }) => severityOf(code) !== 'notice');
    this.emit(block, feed, start, end, itemStarts, (scan & ~NOTICE_FLAGS) | notices, problems, reading);
  }

  /** With a `reading`, `problems` are all that the record has. Without, they are those of its block. */
  private emit(
    block: Block,
    feed: Feed,
    start: number,
    end: number,
    itemStarts: ItemStarts,
    scan: number,
    problems: readonly Problem[],
    reading: Reading | undefined,
  ): void {
    const { bytes } = block;
    const finding: RecordFinding = {
      layout: feed.layout,
      bytes,
      start,
      itemStarts,
      file: this.file,
      block,
      end,
      choice: feed,
      source: sourceOfRecord(bytes, start, end),
      status: 'ok',
      problems,
      flags: scan & FLAG_MASK,
      reading,
      isContext: false,
    };
    this.last = finding;
    this.lastTimeOfDay = undefined;

    if (!reading && scan & ANY_PROBLEM) finding.problems = [...flaggedProblems(finding), ...problems];
    // A rule would blame a record that broke off for the items that it never reached.
    if (!(scan & BROKEN)) checkRules(finding);
    if (finding.problems.length > 0) finding.status = statusOf(finding.problems);
    this.records++;
    this.sink.record(finding);
  }
}

function hasItems({ items }: Reading): boolean {
  return Object.keys(items).length > 0;
}

function hasOwnSource({ bytes, start, end }: Block, piece: Piece): boolean {
  return sourceOfRecord(bytes, piece.start, end) === sourceOfBlock(bytes, start, end);
}

/** A cut at the block's end may have left too little to show a source. */
function mayBeCutRecord(block: Block, piece: Piece): boolean {
  return (
    hasOwnSource(block, piece) ||
    (piece.end === block.end &&
      sourceOfRecord(block.bytes, piece.start, block.end) === NO_SOURCE &&
      block.bytes[piece.start] >= 0xc0)
  );
}

/** A record that starts as one should and then breaks off, unlike bytes that never were one. */
function isBrokenRecord(block: Block, piece: Piece, reading: Reading): boolean {
  return hasItems(reading) && !reading.complete && hasOwnSource(block, piece);
}
