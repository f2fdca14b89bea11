/** Finds the blocks in bytes whose wrapping is not known yet. */

import { blockLength, isFamiliarHeader, USUAL_BLOCK_BYTES } from '../../capture/block-headers.js';
import { CATEGORY } from '../../codec/editions.js';
import { BLOCK_HEADER_BYTES, sourceOfBlock, sourceOfRecord } from '../../codec/structure.js';
import { isAllClean, leadsToNextBlock, measureBlock } from '../measured-block.js';
import { type Recogniser, SMALLEST_CAT021_BLOCK, startsLikeCat021 } from '../recogniser.js';
import { BY_RECORDS, type LengthRule, lengthBy, RIGHT_LENGTH, ruleOfBlock } from './length-rule.js';

export interface FoundBlock {
  start: number;
  end: number;
  lengthRule: LengthRule;
}

/** The sound CAT021 blocks, each with the rule for LEN that makes it so. */
export function surveyBlocks(
  recogniser: Recogniser,
  bytes: Uint8Array,
  start: number,
  end: number,
  most = 64,
): FoundBlock[] {
  const found: FoundBlock[] = [];
  for (let index = start; index + SMALLEST_CAT021_BLOCK <= end && found.length < most; index++) {
    const block = startsLikeCat021(bytes, index) && blockAt(recogniser, bytes, index, end);
    if (!block) continue;
    found.push(block);
    index = block.end - 1;
  }
  return found;
}

/** Where LEN and the records disagree, the records are believed, unless LEN leads to the next block and they do not. */
function blockAt(recogniser: Recogniser, bytes: Uint8Array, start: number, limit: number): FoundBlock | undefined {
  const claimedEnd = start + blockLength(bytes, start);
  const isSound = claimedEnd <= limit && recogniser.isSound(bytes, start, claimedEnd);
  const asClaimed = isSound ? { start, end: claimedEnd, lengthRule: RIGHT_LENGTH } : undefined;
  const isClaimBorneOut = claimedEnd > start && leadsToHeader(bytes, start, claimedEnd, limit);
  const isOfItsSource = (index: number): boolean =>
    sourceOfRecord(bytes, index, limit) === sourceOfBlock(bytes, start, limit);
  // A sound record of the same source is no wrapping: LEN has left it out.
  const mayHaveMoreRecords = isSound && isOfItsSource(claimedEnd);
  if (isSound && isClaimBorneOut && !mayHaveMoreRecords) return asClaimed;

  const measured = measureBlock(bytes, start, limit);
  const { end } = measured;
  const asMeasured = { start, end, lengthRule: ruleOfBlock(bytes, start, end) };
  if (mayHaveMoreRecords && end > claimedEnd) return asMeasured;
  if (!isAllClean(measured)) return asClaimed;
  if (leadsToNextBlock(bytes, start, end, limit)) return asMeasured;
  // The records of a padded block stop short of its LEN, and so do those of a block whose next record is broken.
  if (isClaimBorneOut || isOfItsSource(end)) return asClaimed;
  // Two bytes of a wrapping can pass for the end of a record in another edition, so only a known mistake outweighs LEN.
  return isSound && (end < claimedEnd || asMeasured.lengthRule === BY_RECORDS) ? asClaimed : asMeasured;
}

/** A record can pass for a block of its source, as an FSPEC can for a category. But its LEN is then seldom a usual one. */
function leadsToHeader(bytes: Uint8Array, start: number, end: number, limit: number): boolean {
  if (!leadsToNextBlock(bytes, start, end, limit)) return false;
  return end === limit || bytes[end] === CATEGORY || blockLength(bytes, end) < USUAL_BLOCK_BYTES;
}

/** Noise has a clean record every 100 kB or so. A block that only its records show needs another of its source. */
export function withoutChanceBlocks(bytes: Uint8Array, blocks: readonly FoundBlock[]): FoundBlock[] {
  const sources = blocks.map(({ start, end }) => sourceOfBlock(bytes, start, end));
  const recurs = (source: number): boolean => sources.indexOf(source) !== sources.lastIndexOf(source);
  return blocks.filter(({ lengthRule }, index) => lengthRule !== BY_RECORDS || recurs(sources[index]));
}

/** Where the block of another category at `index` ends, if there is one that ends by `limit`. */
export function endOfOtherBlock(bytes: Uint8Array, index: number, limit: number, rule: LengthRule): number | undefined {
  if (bytes[index] === CATEGORY) return undefined;
  const length = lengthBy(rule, bytes, index, limit);
  return index + length <= limit && isFamiliarHeader(bytes, index, length) ? index + length : undefined;
}

/** Whether the bytes from `from` to `to` are only blocks of other categories, with `gap` bytes or none round each. */
export function isBridged(bytes: Uint8Array, from: number, to: number, gap: number, rule: LengthRule): boolean {
  let index: number | undefined = from;
  while (index !== undefined && index !== to && index + gap !== to)
    index = endOfOtherBlock(bytes, index + gap, to, rule) ?? endOfOtherBlock(bytes, index, to, rule);
  return index !== undefined;
}

/** Whether those bytes are only blocks of other categories, and none of them goes without its `gap`. */
export function hasEveryGap(bytes: Uint8Array, from: number, to: number, gap: number, rule: LengthRule): boolean {
  let index: number | undefined = from;
  while (index !== undefined && index + gap !== to) index = endOfOtherBlock(bytes, index + gap, to, rule);
  return index !== undefined;
}

/** The value that most of `values` have, with their number. Of equals, the first. */
export function commonest<Value>(values: readonly Value[]): [value: Value, count: number] {
  const counted = values.map((value): [Value, number] => [value, values.filter((other) => other === value).length]);
  return counted.reduce((best, next) => (next[1] > best[1] ? next : best));
}

/** A broken block is no wrapping, even if it is always broken alike. It is known by a usual LEN, or by its source. */
export function isBrokenBlock(bytes: Uint8Array, start: number, end: number, neighbour: number): boolean {
  if (end - start <= BLOCK_HEADER_BYTES || !startsLikeCat021(bytes, start)) return false;
  return (
    blockLength(bytes, start) < USUAL_BLOCK_BYTES ||
    sourceOfBlock(bytes, start, end) === sourceOfBlock(bytes, neighbour, bytes.length)
  );
}
