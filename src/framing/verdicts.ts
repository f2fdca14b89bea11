/** Turns what the block finder cut out into blocks and damage, and words what is wrong. */

import { plural } from '../base/wording.js';
import { blockLength, isFamiliarHeader, USUAL_BLOCK_BYTES } from '../capture/block-headers.js';
import type { CaptureProblem, Span } from '../capture/payload.js';
import { CATEGORY } from '../codec/editions.js';
import type { Problem } from '../codec/problems.js';
import { BLOCK_HEADER_BYTES } from '../codec/structure.js';
import { toHex } from '../codec/values.js';
import { type BlockSink, createBlock } from './block.js';
import type { Verdict } from './block-finder.js';
import { SMALLEST_CAT021_BLOCK, startsLikeCat021 } from './recogniser.js';
import { mistakeOf } from './wrapping/length-rule.js';

export interface Surroundings {
  /** What the bytes are part of. */
  container: 'input' | 'datagram' | 'frame' | 'TCP stream';
  isFirst: boolean;
  isLast: boolean;
  /** Other blocks have come before, so this one is not the only evidence of how the sender counts. */
  followsBlocks: boolean;
  /** The capture's own reason why bytes are missing here. */
  cut: CaptureProblem | undefined;
  /** What LEN says, as this sender writes it. */
  length: number;
}

export function placed({ start, end }: Span, problem: CaptureProblem): Problem {
  return { ...problem, start, end };
}

export function deliver(sink: BlockSink, span: Span, verdict: Verdict, surroundings: Surroundings): void {
  const { bytes, start, end } = span;
  const block = createBlock(span, start, end);
  if (verdict === 'unconfirmed') {
    block.besideDamage = true;
    sink.block(block);
    return;
  }
  const { length } = surroundings;
  const isShort = end - start <= BLOCK_HEADER_BYTES;
  const hasUsualLength = length < USUAL_BLOCK_BYTES;
  const isCat021 =
    bytes[start] === CATEGORY &&
    (isShort ? end - start > 1 || surroundings.isFirst : startsLikeCat021(bytes, start) || hasUsualLength);
  const isCutBlock =
    !isShort && isFamiliarHeader(bytes, start, length) && hasUsualLength && start + length > end && surroundings.isLast;
  const describe = verdict === 'miscounted' ? miscountedBlock : isCat021 || isCutBlock ? brokenBlock : strayBytes;
  let problem = describe(span, surroundings);
  if (surroundings.cut) problem = { ...problem, ...surroundings.cut };
  if (isCat021) {
    block.problem = problem;
    sink.block(block);
  } else sink.problem(span, problem);
}

function miscountedBlock(span: Span, surroundings: Surroundings): Problem {
  const { start, end } = span;
  const { container, followsBlocks, isLast, length } = surroundings;
  const mistake = length === blockLength(span.bytes, start) ? mistakeOf(span) : undefined;
  // A block that was cut between two records looks the same. That is likelier if the sender has counted rightly so far.
  const lacksRecords = length - (end - start) >= SMALLEST_CAT021_BLOCK - BLOCK_HEADER_BYTES;
  if (isLast && followsBlocks && lacksRecords && !mistake) return brokenBlock(span, surroundings);
  const stop = isLast ? `the ${container} ends` : 'the next block starts';
  return {
    code: 'block-length',
    start: start + 1,
    end: start + BLOCK_HEADER_BYTES,
    message: `LEN is ${length}, but the records end after ${plural(end - start, 'byte')}, where ${stop}${mistake ? `; it seems that LEN ${mistake}` : ''}`,
  };
}

function isStream(container: Surroundings['container']): boolean {
  return container === 'input' || container === 'TCP stream';
}

function brokenBlock({ start, end }: Span, { container, isLast, length }: Surroundings): Problem {
  const size = plural(end - start, 'byte');
  const stop = isLast ? `the ${container} ends` : 'the next block starts';
  const code = isLast ? 'block-truncated' : 'block-spliced';
  if (end - start < BLOCK_HEADER_BYTES)
    return { code, start, end, message: `${stop} after ${size} of a block header; expected 3` };
  const range = { start: start + 1, end: start + BLOCK_HEADER_BYTES };
  if (length <= BLOCK_HEADER_BYTES) {
    return {
      code: 'block-length',
      ...range,
      message: `LEN is ${length}, too small for a header and a record; ${stop} after ${size}`,
    };
  }
  if (start + length > end) return { code, ...range, message: `LEN is ${length}, but ${stop} after ${size}` };
  return {
    code: 'block-length',
    ...range,
    message: `LEN is ${length}, but the records do not end there; ${stop} after ${size}`,
  };
}

function strayBytes({ bytes, start, end }: Span, { container, isFirst, isLast }: Surroundings): Problem {
  const hint = isFirst && !isLast && isStream(container) ? `; the ${container} may start in mid-block` : '';
  const found = toHex(bytes, start, Math.min(end, start + BLOCK_HEADER_BYTES));
  return {
    code: 'stray-bytes',
    start,
    end,
    message: `${plural(end - start, 'byte')} in no block: expected CAT and LEN, found ${found}${hint}`,
  };
}
