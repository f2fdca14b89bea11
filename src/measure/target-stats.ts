import { has } from '../codec/digest.js';
import type { RecordFinding } from '../records/findings.js';
import { isEmergency } from '../records/view.js';
import { TimeSpan } from './time-span.js';

/** The callsigns and squawks kept for one target. */
const CODES_KEPT = 16;

export class TargetStats {
  reports = 0;
  readonly span = new TimeSpan();
  readonly callsigns: number[] = [];
  readonly squawks: number[] = [];
  lowestLevel = Infinity;
  highestLevel = -Infinity;
  longestGap = 0;
  /** Reports that show an emergency, and an ACAS resolution advisory. */
  emergencies = 0;
  advisories = 0;

  measure({ view, digest }: RecordFinding, time: number): void {
    this.longestGap = Math.max(this.longestGap, this.span.add(time));
    remember(this.callsigns, view.callsign);
    remember(this.squawks, view.squawk);
    if (view.flightLevel < this.lowestLevel) this.lowestLevel = view.flightLevel;
    if (view.flightLevel > this.highestLevel) this.highestLevel = view.flightLevel;
    if (isEmergency(digest)) this.emergencies++;
    if (digest.advisoryActive === 1 || has(digest.advisoryType)) this.advisories++;
  }
}

function remember(codes: number[], code: number): void {
  if (codes[0] !== code && has(code) && codes.length < CODES_KEPT && !codes.includes(code)) codes.push(code);
}
