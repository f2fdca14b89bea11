/** What `check --format json` prints. */

import type { ProblemLog } from '../measure/problem-log.js';
import type { InputSummary } from '../records/input-summary.js';
import type { Incomplete } from '../select/incomplete.js';
import type { Selection } from '../select/selection.js';
import { type GroupJson, groupJson } from './problem-report.js';
import { type SelectionJson, selectionJson } from './selection-text.js';
import { type InputJson, inputsJson } from './stats/json.js';

export interface CheckJson {
  records: number;
  errors: number;
  warnings: number;
  notices: number;
  selection?: SelectionJson;
  incomplete?: Incomplete;
  problems: GroupJson[];
  inputs: InputJson[];
}

export function checkJson(
  log: ProblemLog,
  selection: Selection,
  inputs: readonly InputSummary[],
  incomplete?: Incomplete,
): CheckJson {
  return {
    records: selection.records,
    errors: log.total('error'),
    warnings: log.total('warning'),
    notices: log.total('notice'),
    selection: selectionJson(selection),
    incomplete,
    problems: log.groups().map(groupJson),
    inputs: inputsJson(inputs),
  };
}
