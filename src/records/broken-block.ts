/** Decides what a block holds when whole records do not simply fill it: which bytes are records, and which are damage. */

import { plural } from '../base/wording.js';
import { blockLength } from '../capture/block-headers.js';
import type { Layout } from '../codec/editions.js';
import { type Problem, severityOf } from '../codec/problems.js';
import { type Reading, readRecord } from '../codec/reader.js';
import { scannerOf } from '../codec/scan/scanner.js';
import { BLOCK_HEADER_BYTES, NO_SOURCE, sourceOfBlock, sourceOfRecord } from '../codec/structure.js';
import { type Block, isCaptureCut } from '../framing/block.js';
import { type Piece, splitRecords } from './record-splitter.js';

/** A run of a block's bytes, and what it is. */
export type BlockPart = { start: number; end: number } & (
  | { kind: 'damage'; problem: Problem }
  /** `problems` are only those that the record has because of its block. */
  | { kind: 'whole record'; problems: readonly Problem[] }
  /** `problems` are all that the record has. */
  | { kind: 'broken record'; problems: readonly Problem[]; reading: Reading }
);

/** An FSPEC that announces I021/010 and 040, as every record's must. */
const MANDATORY_ITEMS = 0xc0;

/** `editionDoubts` is asked only if framing found nothing wrong, since a misframed block says nothing of its edition. */
export function partsOfBlock(block: Block, layout: Layout, editionDoubts: () => readonly Problem[]): BlockPart[] {
  const { problem } = block;
  const pieces = splitRecords(block, scannerOf(layout));
  const problems = sharedProblems(block, pieces, editionDoubts);
  // If framing found the block broken, this piece is where that shows.
  const cut = problem && pieces.find((piece, index) => !piece.isWhole && (index === 0 || mayBeCutRecord(block, piece)));
  const parts = pieces.map((piece): BlockPart => {
    if (piece.isWhole) return { kind: 'whole record', start: piece.start, end: piece.end, problems };
    return problem && piece === cut ? cutPart(block, layout, piece, problem) : brokenPart(block, layout, piece);
  });
  return problem && !cut ? [wrongLength(block, pieces, problem), ...parts] : parts;
}

/** No record is cut, so it is the header that is damaged. */
function wrongLength(block: Block, [first]: readonly Piece[], problem: Problem): BlockPart {
  const ofLength: Problem = problem.code === 'block-spliced' && first ? { ...problem, code: 'block-length' } : problem;
  return { kind: 'damage', start: block.start, end: first?.start ?? block.end, problem: ofLength };
}

/** The warnings that every whole record of the block gets. */
function sharedProblems(block: Block, pieces: readonly Piece[], editionDoubts: () => readonly Problem[]): Problem[] {
  const { bytes, start, end, problem } = block;
  const broken = pieces.find((piece) => !piece.isWhole);
  if (problem) {
    const isOnlyCutByCapture = isCaptureCut(problem) && (!broken || broken.end === end);
    if (isOnlyCutByCapture) return [];
    return [{ ...problem, code: 'broken-block', message: `its block is broken: ${problem.message}` }];
  }
  if (block.isHeadless) {
    const first = start + BLOCK_HEADER_BYTES;
    const message = 'CAT and LEN are missing; expected them before the record';
    return [{ code: 'missing-header', start: first, end: first, message }];
  }
  if (block.besideDamage) {
    const message = `LEN is ${blockLength(bytes, start)}, but what follows there is damage; expected a block or the end`;
    return [{ code: 'beside-damage', start: end - 1, end, message }];
  }
  if (!broken) return [...editionDoubts()];
  const message = `its block is broken: ${plural(broken.end - broken.start, 'byte')} from byte ${broken.start - start} of it on are no whole record`;
  return [{ code: 'broken-block', start: broken.start, end: broken.end, message }, ...editionDoubts()];
}

/** The piece in which the block's own problem shows. */
function cutPart(block: Block, layout: Layout, piece: Piece, problem: Problem): BlockPart {
  const { start, end } = piece;
  // If another block was spliced on, bytes may be missing anywhere. Only at a real end does a record just break off.
  const breaksOff = end === block.end && problem.code !== 'block-length' && problem.code !== 'block-spliced';
  const reading = breaksOff ? readRecord(layout, block.bytes, start, end) : undefined;
  if (reading && isBrokenRecord(block, piece, reading)) {
    // The item in which the bytes happen to end is not at fault, so it is not named.
    const problems = [problem, ...reading.problems.filter(({ code }) => code !== 'item-overrun')];
    return { kind: 'broken record', start, end, problems, reading };
  }
  const isFirst = start === block.start + BLOCK_HEADER_BYTES;
  return { kind: 'damage', start: isFirst ? block.start : start, end, problem };
}

/** Any other piece that is no whole record. */
function brokenPart(block: Block, layout: Layout, piece: Piece): BlockPart {
  const { start, end } = piece;
  const reading = readRecord(layout, block.bytes, start, end);
  if (isBrokenRecord(block, piece, reading))
    return { kind: 'broken record', start, end, problems: reading.problems, reading };
  // If not even one item can be read in a block that is otherwise sound, the FSPEC is at fault, and the reader says how.
  const isBadFspec = !hasItems(reading) && !block.problem;
  const cause = isBadFspec ? reading.problems.findLast(({ code }) => severityOf(code) === 'error') : undefined;
  const message = `${plural(end - start, 'byte')} inside the block are no record; expected an FSPEC and the mandatory items`;
  return { kind: 'damage', start, end, problem: cause ?? { code: 'stray-bytes', start, end, message } };
}

function hasItems({ items }: Reading): boolean {
  return Object.keys(items).length > 0;
}

function hasSourceOfBlock({ bytes, start, end }: Block, piece: Piece): boolean {
  return sourceOfRecord(bytes, piece.start, end) === sourceOfBlock(bytes, start, end);
}

function mayBeCutRecord(block: Block, piece: Piece): boolean {
  const { bytes, end } = block;
  const isCutBeforeSource = piece.end === end && sourceOfRecord(bytes, piece.start, end) === NO_SOURCE;
  return hasSourceOfBlock(block, piece) || (isCutBeforeSource && bytes[piece.start] >= MANDATORY_ITEMS);
}

/** A record that starts as one should and then breaks off, unlike bytes that never were a record. */
function isBrokenRecord(block: Block, piece: Piece, reading: Reading): boolean {
  return hasItems(reading) && !reading.complete && hasSourceOfBlock(block, piece);
}
