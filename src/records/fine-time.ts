import type { RecordFinding } from './findings.js';
export function fineTimeError(_r: RecordFinding): number {
  return Number.NaN;
}
