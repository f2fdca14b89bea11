/** Holds the fine times I021/074 and 076 against their coarse times, I021/073 and 075. */

import { either } from '../base/numbers.js';
import { fieldReader } from '../codec/field-reader.js';
import type { RecordFinding } from './findings.js';

const readFields = fieldReader({
  position: 'I073',
  positionSecond: 'I074.FSI',
  positionFraction: 'I074.TOMRP',
  velocity: 'I075',
  velocitySecond: 'I076.FSI',
  velocityFraction: 'I076.TOMRP',
});

/** A coarse time that is rounded or cut off lies within one of its own steps of the fine time. */
export const COARSE_STEP_SECONDS = 1 / 128;
/** What each code of FSI adds to the coarse time's whole seconds. The last code marks an error, and gives no time. */
const SECONDS_BY_FSI = [0, 1, -1, Number.NaN];

/** I021/074 less I021/073, in seconds. NaN if the record lacks either. */
export function positionTimeLead(record: RecordFinding): number {
  const { position, positionSecond, positionFraction } = readFields(record);
  return lead(position, positionSecond, positionFraction);
}

/** I021/076 less I021/075, in seconds. NaN if the record lacks either. */
export function velocityTimeLead(record: RecordFinding): number {
  const { velocity, velocitySecond, velocityFraction } = readFields(record);
  return lead(velocity, velocitySecond, velocityFraction);
}

/** The larger distance of the record's two fine times from their coarse times, in seconds. NaN if it has no fine time. */
export function fineTimeError(record: RecordFinding): number {
  const ofPosition = Math.abs(positionTimeLead(record));
  const ofVelocity = Math.abs(velocityTimeLead(record));
  return ofVelocity > ofPosition ? ofVelocity : either(ofPosition, ofVelocity);
}

function lead(coarse: number, fsi: number, fraction: number): number {
  return SECONDS_BY_FSI[fsi | 0] + fraction - (coarse - Math.floor(coarse));
}
