import { offsetAt } from '../capture/payload.js';
import { movedProblem, type Problem } from '../codec/problems.js';
import type { RecordFinding } from '../records/findings.js';
import type { Observation } from '../traffic/observation.js';

/** Past this many, a reading gives up on them, and they come late as they do from a pipe. */
const MAX_PROBLEMS = 100_000;

/** The problems that a later record showed in one reading of the input, so that the next can give them in their place. */
export class LateProblems {
  private readonly byOffset = new Map<number, Map<string | undefined, Problem>>();

  get isComplete(): boolean {
    return this.byOffset.size < MAX_PROBLEMS;
  }

  note({ block, start, file }: RecordFinding, problem: Problem): void {
    const offset = offsetAt(block, start);
    if (this.isComplete)
      this.byOffset.set(offset, (this.byOffset.get(offset) ?? new Map()).set(file, movedProblem(problem, -start)));
  }

  addTo({ block, start, file }: RecordFinding, seen: Observation): void {
    const problem = this.byOffset.get(offsetAt(block, start))?.get(file);
    if (!problem) return;
    seen.addProblem(movedProblem(problem, start));
    seen.position = 'wild';
  }
}
