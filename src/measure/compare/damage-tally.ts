import { createHash } from 'node:crypto';
import type { ProblemCode } from '../../codec/problems.js';
import type { DamageFinding } from '../../records/findings.js';
import type { Place } from '../../records/line.js';
import { placeOf } from '../../records/line.js';
import type { SideIndex } from './kept-record.js';

/** Past this many different runs of damage without a partner, further ones count as having none. */
const MAX_UNPAIRED = 20_000;

export interface SingleDamage extends Place {
  side: SideIndex;
  code: ProblemCode;
  length: number;
}

/** Damage has no target and no time, so it pairs with damage of the same bytes, wherever that stands. */
export class DamageTally {
  readonly counts = [0, 0];
  matched = 0;
  private readonly unpaired = new Map<string, SingleDamage[]>();
  private kept = 0;

  get isSame(): boolean {
    return this.counts.every((count) => count === this.matched);
  }

  add(side: SideIndex, { span, problem, block, file }: DamageFinding): void {
    const { bytes, start, end } = span;
    this.counts[side]++;
    const key = start < end ? createHash('sha256').update(bytes.subarray(start, end)).digest('base64') : problem.code;
    const same = this.unpaired.get(key) ?? [];
    if (same.length > 0 && same[0].side !== side) {
      this.matched++;
      this.kept--;
      same.shift();
    } else if (this.kept < MAX_UNPAIRED) {
      this.kept++;
      same.push({ side, code: problem.code, length: end - start, ...placeOf(span, start, block, file) });
    }
    if (same.length > 0) this.unpaired.set(key, same);
    else this.unpaired.delete(key);
  }

  /** A's first, and each side's by its offset. */
  singles(): SingleDamage[] {
    return [...this.unpaired.values()].flat().sort((a, b) => a.side - b.side || a.offset - b.offset);
  }
}
