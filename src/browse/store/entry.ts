/** An entry is one row of the browser's list. */

import type { Span } from '../../capture/payload.js';
import { type Problem, type Severity, severityOf } from '../../codec/problems.js';
import { NOTICE_FLAGS } from '../../codec/scan/flags.js';
import type { ServiceLayout } from '../../codec/services.js';
import type { Block } from '../../framing/block.js';
import { type DamageFinding, noticesOf, type RecordFinding } from '../../records/findings.js';
import { copyProblem } from '../../traffic/problems.js';

interface EntryHead {
  /** Counted from 0 over all inputs. */
  index: number;
  /** Its own bytes. Of very long damage, `span.bytes` has only the start. */
  span: Span;
  block: Block | undefined;
  file: string | undefined;
  source: number;
  /** In seconds, running on across days; NaN if it has no time that is believed. */
  time: number;
}

export interface RecordEntry extends EntryHead {
  kind: 'record';
  /** Its problems include the warnings across records. */
  record: RecordFinding;
  /** The number of its flight, or NO_FLIGHT. */
  flight: number;
  isCopy: boolean;
}

export interface DamageEntry extends EntryHead {
  /** A remark is about a flow or the whole input. */
  kind: 'damage' | 'remark';
  damage: DamageFinding;
  /** The same damage with all its bytes. */
  whole(): DamageFinding;
}

export interface ServiceEntry extends EntryHead {
  kind: 'service';
  record: RecordFinding<ServiceLayout>;
}

export type Entry = RecordEntry | DamageEntry | ServiceEntry;

export const NO_FLIGHT = 0;

/** With the notices. */
export function problemsOf(entry: Entry): readonly Problem[] {
  if ('damage' in entry) return [entry.damage.problem];
  const { record } = entry;
  const notices = record.flags & NOTICE_FLAGS ? noticesOf(record) : [];
  return [
    ...record.problems,
    ...notices,
    ...(entry.kind === 'record' && entry.isCopy ? [copyProblem(entry.record)] : []),
  ];
}

/** A notice does not spoil a record. */
export function statusOfEntry(entry: Entry): Severity | 'ok' {
  return 'damage' in entry ? severityOf(entry.damage.problem.code) : entry.record.status;
}
