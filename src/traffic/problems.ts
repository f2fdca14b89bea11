/** Words the problems that show only beside other records. Each is worded only if it is shown. */

import { has } from '../base/numbers.js';
import { LazyProblem, type Problem, type ProblemCode } from '../codec/problems.js';
import { displayPath } from '../codec/structure.js';
import { addressText } from '../codec/values.js';
import { located, type RecordFinding } from '../records/findings.js';
import { secondsBetween } from '../records/time-of-day.js';
import { viewOf } from '../records/view.js';
import type { Fix } from './position-judge.js';

function about(record: RecordFinding, code: ProblemCode, path: string, finding: () => string): Problem {
  return located(record, code, path, () => {
    const { address } = viewOf(record);
    return `${displayPath(path)}${has(address) ? ` of ${addressText(address)}` : ''} ${finding()}`;
  });
}

export function copyProblem(record: RecordFinding): Problem {
  const { start, end } = record;
  return new LazyProblem('duplicate-record', undefined, () => ({
    start,
    end,
    message: `this report of ${addressText(viewOf(record).address)} came before`,
  }));
}

/** `seconds` is how far the time is ahead of where it should be. */
export function timeJump(record: RecordFinding, path: string, seconds: number, reference: string): Problem {
  return about(
    record,
    'time-jump',
    path,
    () =>
      `is ${Math.abs(seconds).toFixed(1)} s ${seconds > 0 ? 'ahead of' : 'behind'} ${reference}; expected about the same time`,
  );
}

export function timeBackwards(record: RecordFinding, seconds: number): Problem {
  return about(
    record,
    'time-backwards',
    viewOf(record).timeItem,
    () => `is ${seconds.toFixed(3)} s earlier than in its previous report; expected the same time or later`,
  );
}

export function positionJump(record: RecordFinding, believed: Fix, when: 'earlier' | 'later'): Problem {
  const { lat, lon, positionTime, positionItem } = viewOf(record);
  const [seconds, miles] = [
    Math.abs(secondsBetween(believed.positionTime, positionTime)),
    believed.milesTo(viewOf(record)),
  ];
  const [otherLat, otherLon] = [believed.lat, believed.lon];
  return about(record, 'position-jump', positionItem, () => {
    const other = `its position ${seconds.toFixed(1)} s ${when} (${otherLat.toFixed(3)}, ${otherLon.toFixed(3)})`;
    return `is at ${lat.toFixed(3)}, ${lon.toFixed(3)}, which is ${miles.toFixed(1)} NM from ${other}; expected a distance that can be flown`;
  });
}

export function advisoryBit(record: RecordFinding, version: number): Problem {
  return about(
    record,
    'advisory-bit',
    'I008.RA',
    () => `is set, but MOPS version ${version} broadcasts no advisory to bear that out`,
  );
}
