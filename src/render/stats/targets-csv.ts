/** The list of targets, one row each. */

import type { Cell } from '../../select/fields.js';
import { csvText } from '../rows/csv.js';
import type { TargetJson } from './json.js';

const COLUMNS: Readonly<Record<string, (target: TargetJson) => Cell>> = {
  address: ({ address }) => address,
  addressType: ({ addressType }) => addressType,
  callsigns: ({ callsigns }) => callsigns.join(' '),
  squawks: ({ squawks }) => squawks.join(' '),
  first: ({ timeSpan }) => timeSpan?.first,
  last: ({ timeSpan }) => timeSpan?.last,
  seconds: ({ timeSpan }) => timeSpan?.seconds,
  flights: ({ flights }) => flights,
  reports: ({ reports }) => reports,
  minFlightLevel: ({ minFlightLevel }) => minFlightLevel,
  maxFlightLevel: ({ maxFlightLevel }) => maxFlightLevel,
  longestGapSeconds: ({ longestGapSeconds }) => longestGapSeconds,
  emergencies: ({ emergencies }) => emergencies,
  advisories: ({ advisories }) => advisories,
  flags: ({ flags }) => flags.join(' '),
};

export function targetsCsv(targets: readonly TargetJson[], hasDecimalComma: boolean): string {
  const rows = targets.map((target) => Object.values(COLUMNS).map((cellFor) => cellFor(target)));
  return csvText(Object.keys(COLUMNS), rows, hasDecimalComma);
}
