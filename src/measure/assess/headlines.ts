/** Tells each fault once, however many checks it trips and however often it comes. */

import type { Rating } from './check.js';
import { endOf, type Incident, isCounted, longestFirst } from './incident.js';
import { WINDOW_SECONDS } from './windows.js';

/** Checks see the start of one fault up to this far apart. */
const SAME_START_SECONDS = 2 * WINDOW_SECONDS;

export interface Headline {
  /** The longest first. They are of one kind, and of the check that is nearest to the root of the fault. */
  incidents: Incident[];
  checks: Set<string>;
}

/** The faults that fail a source, and those that are only told beside the verdict. */
export function headlinesOf(ratings: readonly Rating[]): { faults: Headline[]; remarks: Headline[] } {
  const [faults, remarks]: Headline[][] = [[], []];
  for (const { check, json, incidents } of ratings.toSorted((a, b) => a.check.rank - b.check.rank)) {
    for (const incident of longestFirst(incidents)) {
      const counts = isCounted(incident);
      if (!counts || json.verdict === 'fail') addTo(counts ? faults : remarks, incident, check.name);
    }
  }
  // A check that sees only a part of a station's fault may take it for GNSS.
  const isEcho = ({ incidents: [first] }: Headline): boolean =>
    first.cause === 'gnss' &&
    faults.some(({ incidents }) => incidents.some((fault) => fault.cause === 'station' && follows(first, fault)));
  return { faults, remarks: remarks.filter((remark) => !isEcho(remark)) };
}

function addTo(headlines: Headline[], incident: Incident, check: string): void {
  const sameKind = headlines.find(({ incidents: [first] }) => kindOf(first) === kindOf(incident));
  const isRoot = (headline: Headline): boolean =>
    headline.incidents.some(
      (other) => follows(incident, other) || (headline.checks.has(check) && liesIn(incident, other)),
    );
  const root = headlines.find((headline) => headline !== sameKind && isRoot(headline));
  if (root) root.checks.add(check);
  else if (sameKind) sameKind.incidents.push(incident);
  else headlines.push({ incidents: [incident], checks: new Set([check]) });
}

/** Its words without their amounts and positions. The number of an item stays. */
function kindOf({ what, cause }: Incident): string {
  return `${cause} ${what.replace(/(?<![\w/])\d[\d.,]*( ?(s|min|h)\b)?[ NSEW°]*/g, '')}`;
}

/** Whether it starts together with the other incident, or just as that ends, as a wrong clock does after a restart. */
function follows(incident: Incident, other: Incident): boolean {
  return (
    Math.abs(incident.from - other.from) <= SAME_START_SECONDS ||
    Math.abs(incident.from - endOf(other)) <= WINDOW_SECONDS / 2
  );
}

function liesIn(incident: Incident, other: Incident): boolean {
  return incident.from >= other.from && endOf(incident) <= endOf(other) + WINDOW_SECONDS;
}
