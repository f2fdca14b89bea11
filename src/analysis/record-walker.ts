import { blockLength } from '../capture/block-headers.js';
import { type Span, subspan } from '../capture/payload.js';
import { createDigest, type Digest } from '../codec/digest.js';
import type { Layout } from '../codec/editions.js';
import { type Problem, plural, severityOf } from '../codec/problems.js';
import { type Reading, readRecord } from '../codec/reader.js';
import { SCANNED_NOTICES, type Scanner, SPARE_BITS, scannedLength, scannerOf, TROUBLE } from '../codec/scanner.js';
import { BLOCK_HEADER_BYTES, NO_SOURCE, sourceOfRecord } from '../codec/structure.js';
import type { Feed } from './editions/feed.js';
import {
  type Block,
  type DamageFinding,
  type FindingSink,
  isCaptureCut,
  locate,
  type RecordFinding,
  statusOf,
} from './findings.js';
import { type Piece, splitRecords } from './framing/record-splitter.js';
import { checkRules, type Report } from './rules.js';
import { View } from './view.js';

const NO_PROBLEMS: readonly Problem[] = [];
const NOTICE_FLAGS = (1 << SCANNED_NOTICES.length) - 1;

/** Reads the records of each block: with the scanner if all are clean, else with the careful reader. */
export class RecordWalker {
  /** Blocks by category. */
  readonly blocks = new Float64Array(256);
  records = 0;
  private blockNumber = 0;
  private readonly digests: Digest[] = [];
  private readonly scans: number[] = [];
  private layout: Layout | undefined;
  private scan!: Scanner;
  private finding: RecordFinding | undefined;
  private readonly view = new View();

  constructor(
    private readonly sink: FindingSink,
    private readonly file: string | undefined,
    /** For tests that hold the two paths equal. */
    private readonly isAlwaysCareful = false,
  ) {}

  /** `feed` is undefined for other categories. */
  block(block: Block, feed: Feed | undefined): void {
    block.number = ++this.blockNumber;
    this.blocks[block.bytes[block.start]]++;
    if (!feed) {
      this.sink.skipped?.(block, this.file);
      return;
    }
    if (feed.layout !== this.layout) {
      this.layout = feed.layout;
      this.scan = scannerOf(feed.layout);
    }
    if (block.flaw || block.besideDamage || this.isAlwaysCareful || !this.cleanBlock(block, feed))
      this.troubledBlock(block, feed);
  }

  trouble(span: Span, problem: Problem, block?: Block): void {
    const own = block ? sourceOfRecord(block.bytes, block.start + BLOCK_HEADER_BYTES, block.end) : NO_SOURCE;
    const neighbour = this.finding?.block.origin.flow === span.origin.flow ? this.finding?.source : undefined;
    const source = own === NO_SOURCE || block?.flaw ? (neighbour ?? own) : own;
    const damage: DamageFinding = {
      file: this.file,
      span,
      problem,
      block,
      layout: block && this.layout,
      source,
      timeOfDay: this.view.timeOfDay,
    };
    if (severityOf(problem.code) === 'notice') this.sink.notice?.(damage);
    else this.sink.damage(damage);
  }

  private cleanBlock(block: Block, feed: Feed): boolean {
    const { bytes, end } = block;
    const { digests, scans } = this;
    let count = 0;
    let flags = 0;
    for (let index = block.start + BLOCK_HEADER_BYTES; index < end; index += scannedLength(scans[count++])) {
      if (count === digests.length) digests.push(createDigest());
      scans[count] = this.scan(bytes, index, end, digests[count]);
      flags |= scans[count];
      if (flags & TROUBLE) return false;
    }
    const doubts = flags & SPARE_BITS ? this.doubts(block, feed) : NO_PROBLEMS;
    let start = block.start + BLOCK_HEADER_BYTES;
    for (let record = 0; record < count; record++) {
      const next = start + scannedLength(scans[record]);
      this.emit(block, feed, start, next, digests[record], scans[record] & NOTICE_FLAGS, doubts, undefined);
      start = next;
    }
    return true;
  }

  private doubts(block: Block, feed: Feed): readonly Problem[] {
    const rival = feed.noteTrouble(block);
    if (!rival) return NO_PROBLEMS;
    const message = `the block fits edition ${rival.edition} better than ${feed.layout.edition}, and the source's earlier blocks fit both`;
    return [{ code: 'edition-doubt', start: block.start, end: block.end, message }];
  }

  private troubledBlock(block: Block, feed: Feed): void {
    const { start, flaw } = block;
    const pieces = splitRecords(block, this.scan);
    const shared = this.sharedProblems(block, feed, pieces);
    const broken = pieces.find((piece) => !piece.isWhole);
    if (flaw && !broken) {
      // The records fill the bytes exactly, so it is LEN that is wrong.
      const problem: Problem =
        flaw.code === 'block-spliced' && pieces.length > 0 ? { ...flaw, code: 'block-length' } : flaw;
      this.trouble(subspan(block, start, pieces[0]?.start ?? block.end), problem, block);
    }
    for (const piece of pieces) {
      const reading = readRecord(feed.layout, block.bytes, piece.start, piece.end);
      if (piece.isWhole) this.emitReading(block, feed, piece, reading, [...reading.problems, ...shared]);
      else this.brokenPiece(block, feed, piece, reading, piece === broken);
    }
  }

  /** What casts doubt on every record of the block. */
  private sharedProblems(block: Block, feed: Feed, pieces: readonly Piece[]): readonly Problem[] {
    const { bytes, start, end, flaw } = block;
    const broken = pieces.find((piece) => !piece.isWhole);
    if (flaw) {
      return isCaptureCut(flaw) && (!broken || broken.end === end)
        ? NO_PROBLEMS
        : [{ ...flaw, code: 'broken-block', message: `its block is broken: ${flaw.message}` }];
    }
    if (block.besideDamage) {
      const message = `LEN is ${blockLength(bytes, start)}, but what follows there is damage; expected a block or the end`;
      return [{ code: 'beside-damage', start: end - 1, end, message }];
    }
    const doubts = this.doubts(block, feed);
    if (!broken) return doubts;
    const message = `its block is broken: ${plural(broken.end - broken.start, 'byte')} from byte ${broken.start - start} of it on are no whole record`;
    return [{ code: 'broken-block', start: broken.start, end: broken.end, message }, ...doubts];
  }

  private brokenPiece(block: Block, feed: Feed, piece: Piece, reading: Reading, isFirstFault: boolean): void {
    const { bytes, start, end, flaw, origin } = block;
    const isFirst = piece.start === start + BLOCK_HEADER_BYTES;
    const hasItems = Object.keys(reading.items).length > 0;
    const isRecord =
      hasItems && !reading.complete && (isFirst || sourceOfRecord(bytes, piece.start, end) === feed.source);
    if (flaw && isFirstFault) {
      // Only a datagram's end is sure to be where the record broke off.
      const isCutOff =
        origin.datagram && piece.end === end && flaw.code !== 'block-length' && flaw.code !== 'block-spliced';
      // The item that happens to overrun is innocent.
      const others = reading.problems.filter(({ code }) => code !== 'item-overrun');
      if (isRecord && isCutOff) this.emitReading(block, feed, piece, reading, [flaw, ...others]);
      else this.trouble(subspan(block, isFirst ? start : piece.start, piece.end), flaw, block);
    } else if (isRecord) {
      this.emitReading(block, feed, piece, reading, reading.problems);
    } else {
      const message = `${plural(piece.end - piece.start, 'byte')} inside the block are no record; expected an FSPEC and the mandatory items`;
      const stray: Problem = { code: 'stray-bytes', start: piece.start, end: piece.end, message };
      const cause = hasItems ? undefined : reading.problems.findLast(({ code }) => severityOf(code) === 'error');
      this.trouble(subspan(block, piece.start, piece.end), cause ?? stray, block);
    }
  }

  private emitReading(
    block: Block,
    feed: Feed,
    { start, end }: Piece,
    reading: Reading,
    all: readonly Problem[],
  ): void {
    const notices = SCANNED_NOTICES.reduce(
      (flags, notice, bit) => flags | (all.some(({ code }) => code === notice) ? 1 << bit : 0),
      0,
    );
    this.emit(
      block,
      feed,
      start,
      end,
      reading.digest,
      notices,
      all.filter(({ code }) => severityOf(code) !== 'notice'),
      reading,
    );
  }

  private emit(
    block: Block,
    feed: Feed,
    start: number,
    end: number,
    digest: Digest,
    notices: number,
    problems: readonly Problem[],
    reading: Reading | undefined,
  ): void {
    const { file, view } = this;
    const { layout } = feed;
    const source = sourceOfRecord(block.bytes, start, end);
    const finding: RecordFinding = {
      file,
      block,
      start,
      end,
      layout,
      choice: feed,
      source,
      digest,
      view,
      status: 'ok',
      problems,
      notices,
      reading,
    };
    this.finding = finding;
    view.fill(digest);
    // A rule would blame a record that broke off for the items that it never reached.
    if (!reading || reading.complete) checkRules(layout, digest, block.bytes, this.report);
    if (finding.problems.length > 0) finding.status = statusOf(finding.problems);
    this.records++;
    this.sink.record(finding);
  }

  private readonly report: Report = (code, path, message) => {
    const finding = this.finding as RecordFinding;
    const [start, end] = locate(finding, path);
    finding.problems = [...finding.problems, { code, start, end, path, message }];
  };
}
