import { either, has } from '../base/numbers.js';
import { fieldReader } from '../codec/field-reader.js';
import type { RecordFinding } from '../records/findings.js';
import type { Flight } from '../traffic/flight.js';

const readFields = fieldReader({
  version: 'I210.VN',
  integrity: 'I090.NUCPNIC',
  nacp: 'I090.NACP',
  sil: 'I090.SIL',
  positionAccuracy: 'I090.PA',
});

/** Stands for a code that the record does not have. No code is this high. */
const ABSENT = 31;
/** Past this many, the flights that wait are counted as of no known version. */
const MAX_WAITING_FLIGHTS = 20_000;

/** Records by quality code. What a code means depends on the MOPS version, which the flight may tell only later. */
export class Quality {
  /** Of the records that carry it. */
  readonly versions = new Float64Array(8);
  /** In version 0 and editions 0.2x the integrity code is NUCp, which has another scale. */
  readonly nic = new Float64Array(16);
  readonly nucp = new Float64Array(16);
  readonly integrityOfUnknownVersion = new Float64Array(16);
  /** Version 0 has neither, and a station fills in zeros. */
  readonly nacp = new Float64Array(16);
  readonly sil = new Float64Array(4);
  /** For each flight whose version is not known yet, its records by their three codes. */
  private readonly waiting = new Map<Flight, Map<number, number>>();

  add(record: RecordFinding, flight: Flight | undefined): void {
    const fields = readFields(record);
    if (has(fields.version)) this.versions[fields.version | 0]++;
    if (has(fields.positionAccuracy)) this.nucp[fields.positionAccuracy | 0]++;
    if (!has(fields.integrity)) return;
    const codes = (fields.integrity << 10) | (either(fields.nacp, ABSENT) << 5) | either(fields.sil, ABSENT);
    if (!flight || has(flight.version)) this.count(codes, either(fields.version, flight?.version ?? Number.NaN), 1);
    else {
      if (this.waiting.size >= MAX_WAITING_FLIGHTS) this.settle();
      const counts = this.waiting.get(flight) ?? new Map<number, number>();
      this.waiting.set(flight, counts.set(codes, (counts.get(codes) ?? 0) + 1));
    }
  }

  /** Counts what waited, by the version that each flight has told since. */
  settle(): this {
    for (const [{ version }, counts] of this.waiting)
      for (const [codes, records] of counts) this.count(codes, version, records);
    this.waiting.clear();
    return this;
  }

  private count(codes: number, version: number, records: number): void {
    const integrity = !has(version) ? this.integrityOfUnknownVersion : version === 0 ? this.nucp : this.nic;
    integrity[codes >> 10] += records;
    if (version === 0 || (codes & ABSENT) === ABSENT) return;
    this.nacp[(codes >> 5) & ABSENT] += records;
    this.sil[codes & ABSENT] += records;
  }
}
