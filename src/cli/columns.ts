import { CATEGORY, layoutOf } from '../codec/editions.js';
import { type Inputs, namesFiles } from '../pipeline/inputs.js';
import { canReadTwice } from '../pipeline/run.js';
import type { RunOptions } from '../pipeline/run-options.js';
import { ALL_FIELDS, type Columns, columnsOf, fieldsUnder, isWildcard, serviceColumns } from '../select/columns.js';
import { FieldSurvey } from '../select/field-survey.js';
import type { LateProblems } from '../select/late-problems.js';
import { readAhead } from './running.js';

export interface ChosenColumns extends Columns {
  /** If the choice took a reading that found these, the run needs no scout. */
  lateProblems?: LateProblems;
}

/** The columns for the names given. A file is read once for the fields that it has; a pipe gets all that are defined. */
export async function chooseColumns(
  typed: readonly string[],
  inputs: Inputs,
  options: RunOptions,
): Promise<ChosenColumns> {
  const names = options.context && typed.includes(ALL_FIELDS) ? [...typed, 'context'] : typed;
  const wildcards = names.filter(isWildcard);
  const { categories = [CATEGORY] } = options;
  const serviceFields = new Set(serviceColumns(categories));
  const canOccur = (field: string): boolean => {
    if (field === 'category') return options.categories !== undefined;
    if (field === 'file') return namesFiles(inputs);
    return !field.includes('/') || serviceFields.has(field);
  };
  const layout = options.edition === 'auto' ? undefined : layoutOf(options.edition, options.ref);
  if (wildcards.length === 0 || !canReadTwice(inputs.paths, options)) return columnsOf(names, canOccur, layout);
  const survey = new FieldSurvey(
    wildcards.flatMap((wildcard) => fieldsUnder(wildcard)),
    categories,
  );
  // Only `all` has the columns that a problem across records can fill.
  const takes = wildcards.includes(ALL_FIELDS) ? 'traffic' : 'findings';
  await readAhead(inputs, options, { takes, sink: survey });
  return {
    ...columnsOf(names, (field) => survey.has(field), layout),
    lateProblems: takes === 'traffic' ? survey.lateProblems : undefined,
  };
}
