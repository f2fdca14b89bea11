/** Problems as JSON lines have them. */

import { offsetAt, type Span } from '../capture/payload.js';
import type { RecordLayout } from '../codec/editions.js';
import { type Problem, type ProblemCode, severityOf } from '../codec/problems.js';
import type { RecordFinding } from './findings.js';

export interface LineProblem {
  code: ProblemCode;
  severity: 'error' | 'warning';
  /** Of the first wrong byte in the input. */
  offset: number;
  /** The item or field, such as `I130.LAT`. */
  path?: string;
  message: string;
}

export function lineProblem(span: Span, { code, start, path, message }: Problem): LineProblem {
  const severity = severityOf(code) === 'error' ? 'error' : 'warning';
  const offset = offsetAt(span, start);
  return path === undefined ? { code, severity, offset, message } : { code, severity, offset, path, message };
}

export function lineProblems({ block, problems }: RecordFinding<RecordLayout>): LineProblem[] {
  return problems.map((problem) => lineProblem(block, problem));
}
