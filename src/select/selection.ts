import type { Layout } from '../codec/editions.js';
import { severityOf } from '../codec/problems.js';
import { plural } from '../codec/wording.js';
import type { Block } from '../framing/block.js';
import type { DamageFinding, FindingSink, RecordFinding } from '../records/findings.js';
import type { Filter } from './filters.js';

export interface SelectionOptions {
  limit?: number;
  onlyProblems?: boolean;
}

/** Lets through what the filters select, up to the limit, and counts it. */
export class Selection implements FindingSink {
  records = 0;
  errors = 0;
  warnings = 0;
  readonly layouts = new Set<Layout>();
  /** While this is set, what is selected is counted as dropped instead. */
  isDropping = false;
  dropped = 0;
  /** By file, the first problem that is more telling than noise. */
  readonly firstProblems = new Map<string | undefined, string>();
  private remaining: number;
  private lastLayout: Layout | undefined;

  constructor(
    private readonly sink: FindingSink,
    private readonly filter: Filter,
    private readonly options: SelectionOptions,
  ) {
    this.remaining = options.limit ?? Infinity;
  }

  get isFull(): boolean {
    return this.remaining === 0;
  }

  get isSelective(): boolean {
    return this.filter.isActive || this.options.onlyProblems === true;
  }

  record(record: RecordFinding): void {
    const { status, layout } = record;
    if (layout !== this.lastLayout && !this.isFull) this.layouts.add(layout);
    this.lastLayout = layout;
    if ((status === 'ok' && this.options.onlyProblems) || !this.filter.selects(record) || !this.admit()) return;
    this.records++;
    if (status === 'error') this.errors++;
    if (status === 'warning') this.warnings++;
    this.sink.record(record);
  }

  damage(damage: DamageFinding): void {
    const { file, problem } = damage;
    if (problem.code !== 'stray-bytes' && !this.firstProblems.has(file)) this.firstProblems.set(file, problem.message);
    if (!this.filter.selectsDamage(damage) || !this.admit()) return;
    this.errors++;
    this.sink.damage(damage);
  }

  /** No filter hides a warning: what it is about may be just what was asked for. */
  remark(remark: DamageFinding): void {
    const isWarning = severityOf(remark.problem.code) === 'warning';
    if (this.isFull || !(isWarning || this.filter.selectsDamage(remark))) return;
    if (isWarning) this.warnings++;
    this.sink.remark?.(remark);
  }

  skipped(block: Block, file: string | undefined): void {
    if (!this.isFull && !this.isSelective && !this.isDropping) this.sink.skipped?.(block, file);
  }

  /** The totals in words. */
  tallies(): string {
    return `${plural(this.errors, 'error')}, ${plural(this.warnings, 'warning')}`;
  }

  private admit(): boolean {
    if (this.isFull) return false;
    this.remaining--;
    if (this.isDropping) this.dropped++;
    return !this.isDropping;
  }
}
