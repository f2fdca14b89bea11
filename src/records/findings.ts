/** What is found in an input: records and damage. */

import { detach, type Span } from '../capture/payload.js';
import { createDigest, type Digest } from '../codec/digest.js';
import type { Layout } from '../codec/editions.js';
import { type Problem, type ProblemCode, severityOf } from '../codec/problems.js';
import { type Reading, readRecord } from '../codec/reader.js';
import type { Block } from '../framing/block.js';
import { View } from './view.js';

export type Status = 'ok' | 'warning' | 'error';

/** The edition that a source is read with. */
export interface EditionChoice {
  layout: Layout;
  /** Why this edition, in words. */
  evidence(): string;
}

/** `digest`, which `view` reads, is reused for the next record, so a sink copies what it wants to keep. */
export interface RecordFinding {
  /** Set if there are several inputs. */
  file: string | undefined;
  block: Block;
  start: number;
  end: number;
  layout: Layout;
  choice: EditionChoice;
  /** SAC * 256 + SIC. */
  source: number;
  digest: Digest;
  view: View;
  status: Status;
  /** Errors and warnings. */
  problems: readonly Problem[];
  /** The scanner's notice flags. */
  notices: number;
  reading: Reading | undefined;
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
}

export interface FindingSink {
  record(record: RecordFinding): void;
  damage(damage: DamageFinding): void;
  /** A notice or a warning about a flow or the whole input. It belongs to no record, and is no damage. */
  remark?(remark: DamageFinding): void;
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

export function statusOf(problems: readonly Problem[]): Status {
  if (problems.length === 0) return 'ok';
  return problems.some(({ code }) => severityOf(code) === 'error') ? 'error' : 'warning';
}

/** A problem at the bytes of the field or item at `path`; at the whole record if it has no such thing. */
export function located(record: RecordFinding, code: ProblemCode, path: string, message: string): Problem {
  const parts = readingOf(record, true).parts.filter((part) =>
    `${part.path}.`.replace('[', '.').startsWith(`${path}.`),
  );
  const last = parts.at(-1);
  const [start, end] = last
    ? [Math.floor(parts[0].firstBit / 8), Math.ceil((last.firstBit + last.bits) / 8)]
    : [record.start, record.end];
  return { code, start, end, path, message };
}

/** Its values may be garbage, and would then make its sound neighbours look wrong. */
export function isUntrustworthy({ status, problems }: RecordFinding): boolean {
  if (status === 'ok') return false;
  return status === 'error' || problems.some(({ code }) => code === 'broken-block' || code === 'beside-damage');
}

/** A copy of the record alone, that stays valid and keeps no chunk alive. */
export function keep(record: RecordFinding): RecordFinding {
  const { block, start, end } = record;
  const digest = Object.assign(createDigest(), record.digest);
  return {
    ...record,
    block: { ...block, ...detach({ ...block, start, end }) },
    start: 0,
    end: end - start,
    digest,
    view: new View(digest),
    problems: [],
    reading: undefined,
  };
}
