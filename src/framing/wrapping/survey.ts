/** Finds the blocks in bytes whose wrapping is not known yet. */

import { blockLength, isFamiliarHeader } from '../../capture/block-headers.js';
import { CATEGORY } from '../../codec/editions.js';
import { BLOCK_HEADER_BYTES, sourceOfBlock } from '../../codec/structure.js';
import { type Recogniser, SMALLEST_CAT021_BLOCK, startsLikeCat021, USUAL_BLOCK_BYTES } from '../recogniser.js';
import { LENGTH_RULES, type LengthRule, lengthBy, RIGHT_LENGTH } from './length-rule.js';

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
    if (!startsLikeCat021(bytes, index)) continue;
    const lengthRule = ruleOfBlock(recogniser, bytes, index, end);
    if (!lengthRule) continue;
    found.push({ start: index, end: index + lengthBy(lengthRule, bytes, index), lengthRule });
    index = found[found.length - 1].end - 1;
  }
  return found;
}

function ruleOfBlock(recogniser: Recogniser, bytes: Uint8Array, start: number, limit: number): LengthRule | undefined {
  const endBy = (rule: LengthRule): number => start + lengthBy(rule, bytes, start);
  const isSound = endBy(RIGHT_LENGTH) <= limit && recogniser.isSound(bytes, start, endBy(RIGHT_LENGTH));
  const endsInStep = (rule: LengthRule): boolean => endBy(rule) === limit || startsLikeCat021(bytes, endBy(rule));
  if (isSound && endsInStep(RIGHT_LENGTH)) return RIGHT_LENGTH;
  // With many rules to try, chance has many tries too, so a wrong LEN needs legal values as well.
  const clean = LENGTH_RULES.filter((rule) => endBy(rule) <= limit && recogniser.isClean(bytes, start, endBy(rule)));
  // Edition 0.26 less two bytes can pass for 0.23, so the longest clean reading wins.
  const longest = clean.reduce<LengthRule | undefined>(
    (best, rule) => (best && endBy(best) >= endBy(rule) ? best : rule),
    undefined,
  );
  return longest ?? (isSound ? RIGHT_LENGTH : undefined);
}

/** Where the block of another category at `index` ends, if there is one that ends by `limit`. */
export function endOfOtherBlock(bytes: Uint8Array, index: number, limit: number, rule: LengthRule): number | undefined {
  const length = lengthBy(rule, bytes, index);
  return bytes[index] !== CATEGORY && index + length <= limit && isFamiliarHeader(bytes, index, length)
    ? index + length
    : undefined;
}

/** Whether the bytes from `from` to `to` are only blocks of other categories, with `gap` bytes or none round each. */
export function isBridged(bytes: Uint8Array, from: number, to: number, gap: number, rule: LengthRule): boolean {
  let index: number | undefined = from;
  while (index !== undefined && index !== to && index + gap !== to)
    index = endOfOtherBlock(bytes, index + gap, to, rule) ?? endOfOtherBlock(bytes, index, to, rule);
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
