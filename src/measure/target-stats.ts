import { has } from '../base/numbers.js';
import { isAdvisoryActive } from '../codec/cat021/advisory.js';
import { fieldReader } from '../codec/field-reader.js';
import type { RecordFinding } from '../records/findings.js';
import { EMERGENCY, SIMULATED, TEST } from '../records/marks.js';
import { viewOf } from '../records/view.js';
import { FLIGHT_SILENCE_SECONDS, type Flight } from '../traffic/flight.js';
import type { Observation } from '../traffic/observation.js';
import { TimeSpan } from './time-span.js';

/** The callsigns and squawks kept for one target. */
const CODES_KEPT = 16;

const readAdvisory = fieldReader({ bit: 'I008.RA', broadcast: '@I260' });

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

  /** All the marks that its records have had. */
  marks = 0;
  flights = 0;
  private flight: Flight | undefined;

  measure(record: RecordFinding, { time, flight, marks }: Observation): void {
    const view = viewOf(record);
    const gap = this.span.add(time);
    // The time between two flights is no gap in either.
    if (gap > this.longestGap && gap <= FLIGHT_SILENCE_SECONDS) this.longestGap = gap;
    if (flight !== this.flight) this.flights++;
    this.flight = flight;
    remember(this.callsigns, view.callsign);
    remember(this.squawks, view.squawk);
    if (view.flightLevel < this.lowestLevel) this.lowestLevel = view.flightLevel;
    if (view.flightLevel > this.highestLevel) this.highestLevel = view.flightLevel;
    this.marks |= marks;
    if (marks & EMERGENCY) this.emergencies++;
    if (!(marks & (SIMULATED | TEST)) && showsAdvisory(record, flight)) this.advisories++;
  }
}

/** The bit alone is not enough from an aircraft that cannot bear it out with a broadcast. */
function showsAdvisory(record: RecordFinding, flight: Flight | undefined): boolean {
  const { bit, broadcast } = readAdvisory(record);
  return has(broadcast) ? isAdvisoryActive(record.bytes, broadcast) : bit === 1 && !(flight && flight.version < 2);
}

function remember(codes: number[], code: number): void {
  if (codes[0] !== code && has(code) && codes.length < CODES_KEPT && !codes.includes(code)) codes.push(code);
}
