/** What is found in an input: records and damage. */

import { detach, type Span, subspan } from '../capture/payload.js';
import type { Item } from '../codec/definitions/nodes.js';
import type { Layout } from '../codec/editions.js';
import { bytesAt } from '../codec/locate.js';
import { LazyProblem, movedProblem, type Problem, type ProblemCode, severityOf } from '../codec/problems.js';
import { missingItems, type Reading, readItem, readRecord } from '../codec/reader.js';
import { BROKEN, EMPTY_INDICATOR, ILLEGAL_CODE, INCOMPLETE, INVALID, NOTICE_FLAGS } from '../codec/scan/flags.js';
import { MOST_ITEMS, movedItemStarts, type Scanned, startOfItem } from '../codec/scan/item-starts.js';
import { flagsOfItem } from '../codec/scan/scanner.js';
import { type SlotVisitor, visitParts, visitRecord } from '../codec/slots.js';
import { BLOCK_HEADER_BYTES } from '../codec/structure.js';
import type { Block } from '../framing/block.js';
import type { ServiceFinding } from './services.js';

export type Status = 'ok' | 'warning' | 'error';

/** The edition that a source is read with. */
export interface EditionChoice {
  layout: Layout;
  /** Whether the source is known to follow edition 2.6 or later, rather than merely to fit it. */
  showsEdition26: boolean;
  /** Why this edition, in words. */
  evidence(): string;
}

/** `itemStarts` is reused for the next record, so a sink that keeps a record copies it. */
export interface RecordFinding extends Scanned {
  /** Set if there are several inputs. */
  file: string | undefined;
  block: Block;
  end: number;
  choice: EditionChoice;
  /** SAC * 256 + SIC. */
  source: number;
  status: Status;
  /** Errors and warnings. */
  problems: readonly Problem[];
  /** The scanner's flags. With BROKEN, the record has only the items before the break. */
  flags: number;
  reading: Reading | undefined;
  /** It is shown only because it stands near a finding that was selected. */
  isContext: boolean;
}

export interface DamageFinding {
  file: string | undefined;
  span: Span;
  problem: Problem;
  /** The CAT021 block that the bytes are part of, if any. */
  block: Block | undefined;
  /** The layout that the block was read with. */
  layout: Layout | undefined;
  /** The source and the time of day of the nearest record, as the best guess at whose and when it is. */
  source: number;
  timeOfDay: number;
  isContext: boolean;
}

export interface FindingSink {
  record(record: RecordFinding): void;
  damage(damage: DamageFinding): void;
  /** It keeps findings for later, so their bytes must stay as they are. */
  readonly isHolding?: boolean;
  /** The input has paused. */
  release?(): void;
  /** A notice or a warning about a flow or the whole input. It belongs to no record, and is no damage. */
  remark?(remark: DamageFinding): void;
  /** A record in which a station reports on itself. Its block comes to `skipped` too. */
  service?(service: ServiceFinding): void;
  /** A block of another category. */
  skipped?(block: Block, file: string | undefined): void;
}

/** The careful reading of a record, made on first use. */
export function readingOf(record: RecordFinding, withParts = false): Reading {
  if (!record.reading || (withParts && record.reading.parts.length === 0)) {
    record.reading = readRecord(record.layout, record.block.bytes, record.start, record.end, withParts);
  }
  return record.reading;
}

/** Where the damage starts, but for its block's CAT and LEN. */
export function afterHeader({ span, block }: DamageFinding): number {
  return block ? Math.min(span.end, Math.max(span.start, block.start + BLOCK_HEADER_BYTES)) : span.start;
}

/** Damage in a broken block, read as the record that it starts like. Its values may be shifted. */
export function shiftedReading(damage: DamageFinding): Reading | undefined {
  const { span, block, layout } = damage;
  const reading = block?.problem && layout && readRecord(layout, span.bytes, afterHeader(damage), span.end, true);
  return reading?.items.I010 ? reading : undefined;
}

export function statusOf(problems: readonly Problem[]): Status {
  if (problems.length === 0) return 'ok';
  return problems.some(({ code }) => severityOf(code) === 'error') ? 'error' : 'warning';
}

/** Whether it is left to the careful reader, as it broke off or has been read already. */
export function needsReader({ reading, flags }: RecordFinding): boolean {
  return reading !== undefined || (flags & BROKEN) !== 0;
}

export function visitSlots(record: RecordFinding, visitor: SlotVisitor): void {
  if (needsReader(record)) visitParts(readingOf(record, true).parts, visitor);
  else visitRecord(record, visitor);
}

/** The careful reading of one item of a whole record. */
export function readingOfItem({ layout, bytes, itemStarts, end }: RecordFinding, index: number): Reading {
  return readItem(layout, layout.record.subfields[index] as Item, bytes, startOfItem(itemStarts, index), end);
}

/** The problems of those items of a whole record that raised one of these flags. No other item is read. */
function problemsOfItems(record: RecordFinding, flags: number, areNotices: boolean): Problem[] {
  const problems: Problem[] = [];
  for (let index = 0; index < MOST_ITEMS && record.flags & flags; index++) {
    if (!(flagsOfItem(record, record.end, index) & flags)) continue;
    for (const problem of readingOfItem(record, index).problems)
      if ((severityOf(problem.code) === 'notice') === areNotices) problems.push(problem);
  }
  return problems;
}

/** The errors and warnings that the scanner has flagged in a whole record. */
export function flaggedProblems(record: RecordFinding): Problem[] {
  const { layout, bytes, start, end, flags } = record;
  const problems = problemsOfItems(record, INVALID | ILLEGAL_CODE, false);
  return flags & INCOMPLETE ? [...problems, ...missingItems(layout, bytes, start, end)] : problems;
}

export function noticesOf(record: RecordFinding): Problem[] {
  // The FSPEC belongs to no item.
  if (!needsReader(record) && !(record.flags & EMPTY_INDICATOR)) return problemsOfItems(record, NOTICE_FLAGS, true);
  return readingOf(record).problems.filter(({ code }) => severityOf(code) === 'notice');
}

/**
 * A problem at the bytes of the field or item at `path` of a whole record; at all the record if it has no such thing.
 * It must be shown while the record's `itemStarts` hold, or be that of a copy.
 */
export function located(record: RecordFinding, code: ProblemCode, path: string, message: () => string): Problem {
  return new LazyProblem(code, path, () => {
    const { start, end } = bytesAt(record, record.end, path) ?? record;
    return { start, end, message: message() };
  });
}

/** A record is trusted unless its bytes may be shifted or garbled. An item that is missing or opaque spoils no other. */
export function isTrusted({ status, problems }: RecordFinding): boolean {
  return status === 'ok' || problems.every(leavesValuesSound);
}

function leavesValuesSound({ code }: Problem): boolean {
  if (severityOf(code) === 'warning') return code !== 'broken-block' && code !== 'beside-damage';
  return code === 'missing-item' || code === 'ref-mismatch' || code === 'repetition-zero';
}

/** A copy of the record alone, that stays valid and keeps no chunk alive. */
export function keep(record: RecordFinding): RecordFinding {
  const { block, start, end } = record;
  const span = detach(subspan(block, start, end));
  const itemStarts = movedItemStarts(record.itemStarts, start);
  return {
    ...record,
    block: { ...block, ...span, problem: undefined, isHeadless: true },
    bytes: span.bytes,
    start: 0,
    end: end - start,
    itemStarts,
    problems: record.problems.map((problem) => movedProblem(problem, -start)),
    reading: undefined,
  };
}
