import { remembered } from '../../base/remembered.js';
import { offsetAt } from '../../capture/payload.js';
import type { ProblemCode } from '../../codec/problems.js';
import type { RecordFinding } from '../../records/findings.js';
import { lineSeverity } from '../../records/line.js';
import { toJson } from '../text.js';

const openingOf = remembered((code: ProblemCode) => `{"code":"${code}","severity":"${lineSeverity(code)}","offset":`);

/** The same text as `toJson(lineProblems(record))`. */
export function problemsJson({ problems, block }: RecordFinding): string {
  let json = '';
  for (const { code, start, path, message } of problems)
    json += `${json ? ',' : '['}${openingOf(code)}${offsetAt(block, start)}${path === undefined ? '' : `,"path":"${path}"`},"message":${quoted(message)}}`;
  return `${json}]`;
}

function quoted(message: string): string {
  return /[^ -~°]|["\\]/.test(message) ? toJson(message) : `"${message}"`;
}
