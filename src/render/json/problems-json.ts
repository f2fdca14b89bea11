import type { RecordFinding } from '../../records/findings.js';
import { lineProblems } from '../../records/line-problems.js';
import { toJson } from '../text.js';

/** The same text as `toJson(lineProblems(record))`. */
export function problemsJson(record: RecordFinding): string {
  let json = '';
  for (const { code, severity, offset, path, message } of lineProblems(record))
    json += `${json ? ',' : '['}{"code":"${code}","severity":"${severity}","offset":${offset}${path === undefined ? '' : `,"path":"${path}"`},"message":${quoted(message)}}`;
  return `${json}]`;
}

function quoted(message: string): string {
  return /[^ -~°]|["\\]/.test(message) ? toJson(message) : `"${message}"`;
}
