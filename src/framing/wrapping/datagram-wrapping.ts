import { plural } from '../../base/wording.js';
import { blockLength, isFamiliarBlocks, isFamiliarHeader, isWholeBlocks, PEEK } from '../../capture/block-headers.js';
import type { Span } from '../../capture/payload.js';
import { CATEGORY } from '../../codec/editions.js';
import type { Recogniser } from '../recogniser.js';
import { BY_RECORDS, type LengthRule, lengthBy, RIGHT_LENGTH } from './length-rule.js';
import { isOradis } from './oradis.js';
import { marginsOfOtherBlocks } from './other-categories.js';
import { SHORTEST_GROUP_GAP } from './stream-wrapping.js';
import { endOfOtherBlock, isBridged, isBrokenBlock, surveyBlocks } from './survey.js';

/** What stands round the blocks in every datagram of a flow. */
export interface DatagramWrapping {
  before: number;
  after: number;
  lengthRule: LengthRule;
}

export const BARE: DatagramWrapping = { before: 0, after: 0, lengthRule: RIGHT_LENGTH };
/** ORADIS frames carry their own length and a time, so they are read by their layout. */
export const IN_ORADIS_FRAMES: DatagramWrapping = { ...BARE };

/** The wrapping that would explain this one datagram. */
export function proposeWrapping(recogniser: Recogniser, span: Span): DatagramWrapping | undefined {
  const { bytes, start, end } = span;
  const blocks = surveyBlocks(recogniser, bytes, start, end, Infinity);
  if (blocks.length === 0) {
    const margins = marginsOfOtherBlocks(span);
    return margins && { ...margins, lengthRule: RIGHT_LENGTH };
  }
  const [{ start: first, lengthRule }] = blocks;
  let last: number = blocks[blocks.length - 1].end;
  for (let next: number | undefined = last; next !== undefined; next = endOfOtherBlock(bytes, last, end, lengthRule))
    last = next;
  let before = 0;
  while (!isBridged(bytes, start + before, first, 0, lengthRule)) before++;
  if (isBrokenBlock(bytes, start, start + before, first) || isBrokenBlock(bytes, last, end, first)) return undefined;
  return { before, after: end - last, lengthRule };
}

/** Where blocks are of one size, a wrapping that was proposed beside a broken one fits good datagrams too. */
export function hidesBlock(
  recogniser: Recogniser,
  { before, after }: DatagramWrapping,
  { bytes, start, end }: Span,
): boolean {
  const hasBlock = (from: number, to: number): boolean => surveyBlocks(recogniser, bytes, from, to, 1).length > 0;
  return hasBlock(start, start + before) || hasBlock(end - after, end);
}

/**
 * Any protocol may have bytes like a header somewhere in its messages. So blocks that cannot be checked, and that reach
 * neither end of their datagrams, must show that their LEN follows the datagrams' size.
 */
export function mayFitByChance(
  recogniser: Recogniser,
  { before, after }: DatagramWrapping,
  datagrams: readonly Span[],
): boolean {
  if (before === 0 || after === 0) return false;
  const sizes = new Set(datagrams.map(({ start, end }) => end - start));
  return (
    sizes.size < 2 &&
    datagrams.every(({ bytes, start, end }) => surveyBlocks(recogniser, bytes, start, end, 1).length === 0)
  );
}

/** `eachBlock`: several blocks are there, and each has the wrapping. `datagram`: it stands once, round them all. */
export type Fit = 'oneBlock' | 'datagram' | 'eachBlock';

export function fitOf(wrapping: DatagramWrapping, span: Span): Fit | undefined {
  if (wrapping === BARE) return isWholeBlocks(span.bytes, span.start, span.end) ? 'datagram' : undefined;
  if (wrapping === IN_ORADIS_FRAMES) return isOradis(span) ? 'datagram' : undefined;
  const blocks = countBlocks(wrapping, span, 0);
  if (blocks > 0) return blocks === 1 ? 'oneBlock' : 'datagram';
  return countBlocks(wrapping, span, wrapping.before + wrapping.after) > 0 ? 'eachBlock' : undefined;
}

/** 0 unless blocks that are `gap` bytes apart fill the inside of the wrapping. */
function countBlocks(
  { before, after, lengthRule }: DatagramWrapping,
  { bytes, start, end }: Span,
  gap: number,
): number {
  for (let index = start + before, count = 1; index + PEEK <= end - after; index += gap, count++) {
    const length = lengthBy(lengthRule, bytes, index, end - after);
    // BY_RECORDS would fit every sender, but it is meant for those whose LEN is wrong.
    const isCountedRightly =
      lengthRule === BY_RECORDS && bytes[index] === CATEGORY && length === blockLength(bytes, index);
    if (isCountedRightly || !isFamiliarHeader(bytes, index, length)) break;
    index += length;
    if (index === end - after) return count;
  }
  return 0;
}

export function describeWrapping({ before, after }: DatagramWrapping): string {
  const parts = [
    before > 0 && `starts with ${plural(before, 'extra byte')}`,
    after > 0 && `ends in ${plural(after, 'extra byte')}`,
  ];
  return parts.filter(Boolean).join(' and ');
}

/** Some datagrams may go without the wrapping. If that is very short, a report without it has rather lost as much. */
export function lacksWrapping(span: Span, wrapping: DatagramWrapping): boolean {
  const { bytes, start, end } = span;
  const size = wrapping.before + wrapping.after;
  const mayHaveLostIt = size > 0 && size < SHORTEST_GROUP_GAP && bytes[start] === CATEGORY;
  return !mayHaveLostIt && !fitOf(wrapping, span) && isFamiliarBlocks(bytes, start, end);
}
