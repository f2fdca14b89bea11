import { offsetAt, type Span } from '../capture/payload.js';
import { PROBLEMS, type Problem, type ProblemCode, type Severity, severityOf } from '../codec/problems.js';
import { SCANNED_NOTICES } from '../codec/scan/flags.js';
import { BLOCK_HEADER_BYTES, NO_SOURCE } from '../codec/structure.js';
import { plural } from '../codec/wording.js';
import { type DamageFinding, type FindingSink, type RecordFinding, readingOf } from '../records/findings.js';
import { Continuity } from '../traffic/continuity.js';

const EXAMPLES_KEPT = 3;
/** Past this many groups, further sources are counted together as unknown. */
const MAX_GROUPS = 4096;
/** The bytes kept with an example: before the problem, and in all. */
const [CONTEXT_BEFORE, CONTEXT_BYTES] = [112, 160];

const CODE_INDEX = new Map(Object.keys(PROBLEMS).map((code, index) => [code, index]));
const SEVERITIES: readonly Severity[] = ['error', 'warning', 'notice'];

export interface Example {
  file: string | undefined;
  packet: number;
  line: number;
  offset: number;
  path: string | undefined;
  message: string;
  bytes: Uint8Array;
  /** The offset in the input of each of `bytes`. */
  offsets: number[];
  /** The wrong bytes, as indexes into `bytes`. */
  markStart: number;
  markEnd: number;
}

export interface ProblemGroup {
  code: ProblemCode;
  severity: Severity;
  source: number;
  /** The records or runs of damage that have the problem. */
  count: number;
  examples: Example[];
}

/** Counts problems by code and source, those across records too, and keeps the first few of each. */
export class ProblemLog implements FindingSink {
  private readonly groupsByKey = new Map<number, ProblemGroup>();
  private lastGroup: ProblemGroup | undefined;
  private readonly continuity = new Continuity((record, code, describe) => this.addToRecord(record, code, describe));

  constructor(
    private readonly ignored: readonly ProblemCode[] = [],
    private readonly onProblem?: (severity: Severity) => void,
  ) {}

  record(record: RecordFinding): void {
    const { problems, notices } = record;
    if (problems.length > 0) this.addProblems(record);
    for (let bit = 0; notices >> bit !== 0; bit++) {
      if (notices & (1 << bit)) this.addToRecord(record, SCANNED_NOTICES[bit]);
    }
    this.continuity.check(record);
  }

  damage({ problem, source, span, file, block }: DamageFinding): void {
    const group = this.count(problem.code, source);
    const shown = block && problem.start < span.start + BLOCK_HEADER_BYTES ? block : span;
    if (group) group.examples.push(exampleOf(shown, problem, file));
  }

  remark(remark: DamageFinding): void {
    this.damage(remark);
  }

  /** The gravest first, and of those the most frequent. */
  groups(): ProblemGroup[] {
    const rank = ({ severity }: ProblemGroup): number => SEVERITIES.indexOf(severity);
    return [...this.groupsByKey.values()]
      .filter(({ code }) => !this.ignored.includes(code))
      .sort((a, b) => rank(a) - rank(b) || b.count - a.count);
  }

  total(severity: Severity): number {
    return this.groups().reduce((sum, group) => sum + (group.severity === severity ? group.count : 0), 0);
  }

  /** The totals in words. */
  tallies(): string {
    return SEVERITIES.map((severity) => plural(this.total(severity), severity)).join(', ');
  }

  private addProblems(record: RecordFinding): void {
    record.problems.forEach((problem, index, all) => {
      if (all.findIndex(({ code }) => code === problem.code) === index)
        this.addToRecord(record, problem.code, () => problem);
    });
  }

  private addToRecord(record: RecordFinding, code: ProblemCode, describe?: () => Problem): void {
    const group = this.count(code, record.source);
    if (!group) return;
    const problem = describe?.() ?? readingOf(record).problems.find((found) => found.code === code);
    if (problem)
      group.examples.push(exampleOf({ ...record.block, start: record.start, end: record.end }, problem, record.file));
  }

  /** Gives the group if it has room for an example. */
  private count(code: ProblemCode, source: number): ProblemGroup | undefined {
    // A notice often comes with every record.
    const group =
      this.lastGroup?.code === code && this.lastGroup.source === source ? this.lastGroup : this.groupOf(code, source);
    this.lastGroup = group;
    group.count++;
    this.onProblem?.(group.severity);
    return group.count <= EXAMPLES_KEPT ? group : undefined;
  }

  private groupOf(code: ProblemCode, source: number): ProblemGroup {
    const key = source * CODE_INDEX.size + (CODE_INDEX.get(code) ?? 0);
    let group = this.groupsByKey.get(key);
    if (!group) {
      if (this.groupsByKey.size >= MAX_GROUPS && source !== NO_SOURCE) return this.groupOf(code, NO_SOURCE);
      group = { code, severity: severityOf(code), source, count: 0, examples: [] };
      this.groupsByKey.set(key, group);
    }
    return group;
  }
}

function exampleOf(span: Span, problem: Problem, file: string | undefined): Example {
  // A problem of the block may lie before the record.
  const start = problem.start < span.start ? problem.start - 1 : Math.max(span.start, problem.start - CONTEXT_BEFORE);
  const end = Math.min(Math.max(span.end, problem.end), start + CONTEXT_BYTES);
  const bytes = new Uint8Array(span.bytes.subarray(start, end));
  return {
    file,
    packet: span.origin.packet,
    line: span.origin.line,
    offset: offsetAt(span, problem.start),
    path: problem.path,
    message: problem.message,
    bytes,
    offsets: Array.from(bytes, (_, index) => offsetAt(span, start + index)),
    markStart: problem.start - start,
    markEnd: Math.min(problem.end, end) - start,
  };
}
