import { selectionNotes } from '../render/selection-text.js';
import { inputNotes, summaryLine } from '../render/summary.js';
import type { Run } from './run.js';

/** What the user must know of a finished run, beside its results. */
export function notesOn({ selection, summaries, namesFiles, hasData }: Run, lead = ''): string[] {
  const ofInputs = summaries.flatMap((input) => {
    const firstProblem = selection.firstProblems.get(namesFiles ? input.name : undefined);
    return inputNotes(input, selection, firstProblem).map((note) => `${input.name}: ${note}`);
  });
  return [...ofInputs, ...(hasData ? selectionNotes(selection) : []).map((note) => lead + note)];
}

export function summaryOf({ selection, summaries, incomplete }: Run, totalsText: string | undefined): string {
  return summaryLine(selection, summaries, totalsText, incomplete);
}
