import { offsetAt } from '../capture/payload.js';
import { movedProblem, type Problem } from '../codec/problems.js';
import type { RecordFinding } from '../records/findings.js';
import type { Observation } from '../traffic/observation.js';

/** Past this many, further ones come late, as they do from a pipe. */
const MAX_PROBLEMS = 100_000;

/** The problems that a later record showed in one reading of the input, so that the next can give them in their place. */
export class LateProblems {
  private readonly byOffset = new Map<number, Map<string | undefined, Problem>>();

  note({ block, start, file }: RecordFinding, problem: Problem): void {
    const offset = offsetAt(block, start);
    if (this.byOffset.size < MAX_PROBLEMS)
      this.byOffset.set(offset, (this.byOffset.get(offset) ?? new Map()).set(file, movedProblem(problem, -start)));
  }

  has(record: RecordFinding): boolean {
    return this.of(record) !== undefined;
  }

  addTo(record: RecordFinding, seen: Observation): void {
    const problem = this.of(record);
    if (problem) seen.addWildPosition(movedProblem(problem, record.start));
  }

  private of({ block, start, file }: RecordFinding): Problem | undefined {
    return this.byOffset.size === 0 ? undefined : this.byOffset.get(offsetAt(block, start))?.get(file);
  }
}
