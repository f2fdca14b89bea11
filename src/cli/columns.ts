import { CATEGORY, layoutOf } from '../codec/editions.js';
import { type Inputs, namesFiles } from '../pipeline/inputs.js';
import { canReadTwice, type RunOptions } from '../pipeline/run.js';
import { ALL_FIELDS, type Columns, columnsOf, fieldsUnder, isWildcard, serviceColumns } from '../select/columns.js';
import { FieldSurvey } from '../select/field-survey.js';
import { readAhead } from './running.js';

/** The columns for the names given. A file is read once for the fields that it has; a pipe gets all that are defined. */
export async function chooseColumns(typed: readonly string[], inputs: Inputs, options: RunOptions): Promise<Columns> {
  const names = options.context && typed.includes(ALL_FIELDS) ? [...typed, 'context'] : typed;
  const wildcards = names.filter(isWildcard);
  const { categories = [CATEGORY] } = options;
  const canOccur = (field: string): boolean => {
    if (field === 'category') return options.categories !== undefined;
    if (field === 'file') return namesFiles(inputs);
    return !field.includes('/') || serviceColumns(categories).includes(field);
  };
  const layout = options.edition === 'auto' ? undefined : layoutOf(options.edition, options.ref);
  if (wildcards.length === 0 || !canReadTwice(inputs.paths, options)) return columnsOf(names, canOccur, layout);
  const survey = new FieldSurvey(
    wildcards.flatMap((wildcard) => fieldsUnder(wildcard)),
    categories,
  );
  await readAhead(inputs, options, survey);
  // A filter may give a record a problem that shows only across records.
  const hasProblems = options.onlyProblems ?? options.code;
  return columnsOf(
    names,
    (field) => survey.has(field) || (Boolean(hasProblems) && ['hex', 'problems'].includes(field)),
    layout,
  );
}
