/** Flags that stick, and quality indicators that stick at 0. */

import { either, has } from '../../../base/numbers.js';
import { fieldReader } from '../../../codec/field-reader.js';
import type { RecordFinding } from '../../../records/findings.js';
import { ON_GROUND, SUSPECT } from '../../../records/marks.js';
import type { Observation } from '../../../traffic/observation.js';
import { type TraitHistory, trait } from './traits.js';

const readFields = fieldReader({
  spi: 'I040.SPI',
  surveillanceStatus: 'I200.SS',
  priority: 'I200.PS',
  military: 'I200.ME',
  // In editions 0.2x, the item is one code.
  emergency: 'I200',
  advisoryBit: 'I008.RA',
  advisories: 'I260.ARA',
  rangeCheckFailed: 'I040.RCF',
  nic: 'I090.NUCPNIC',
  positionAccuracy: 'I090.PA',
  nacp: 'I090.NACP',
  sil: 'I090.SIL',
  sda: 'I090.SDA',
  pic: 'I090.PIC',
  nacv: 'I090.NUCRNACV',
  velocityAccuracy: 'I095',
  groundSpeed: 'I160.GS',
});

/** The codes of I021/200 SS below this one are alerts. */
const SPI_STATUS = 3;
/** Two aircraft share an advisory, and a few may be asked to ident together. Five with one flag are no chance. */
const AIRCRAFT_FOR_FLAG = 5;
/** One aircraft in five sends a quality of 0 of its own accord, so it takes many, and a large share. */
const [AIRCRAFT_FOR_QUALITY, SHARE_FOR_QUALITY] = [8, 0.75];

export const flagStuck = (flags: string): string => `most aircraft were marked with ${flags}`;
const flag = (subject: string): number => trait({ subject, says: flagStuck, leastFromStart: AIRCRAFT_FOR_FLAG });
const [SPI, ALERT, EMERGENCY] = ['SPI (ident)', 'an alert', 'an emergency'].map(flag);
const [ADVISORY_BIT, ADVISORY] = ['the advisory bit of I021/008', 'an advisory in I021/260'].map(flag);
/** A station with no means to validate reports may mark them all, so only a change counts. */
const DOUBTED = trait({ subject: 'a failed validation in I021/040', says: flagStuck });
/** Some stations send the item of such a flag only while the flag is set. */
export const EVENT_FLAGS = SPI | ALERT | EMERGENCY | ADVISORY_BIT | ADVISORY;

const qualityZero = (indicators: string): string => `the reports gave 0 for ${indicators}`;
const quality = (subject: string, leastFromStart?: number): number =>
  trait({ subject, says: qualityZero, leastFromStart, share: SHARE_FOR_QUALITY, mayBeGnss: true });
const [NIC, NACP, SIL, SDA] = ['NIC (or NUCp)', 'NACp', 'SIL', 'SDA'].map((name) =>
  quality(name, AIRCRAFT_FOR_QUALITY),
);
/** Healthy stations may leave PIC unfilled, and many aircraft declare no velocity accuracy, so only a change counts. */
const [PIC, NACV] = ['PIC', 'NACv'].map((name) => quality(name));

export function addFlags(
  history: TraitHistory,
  record: RecordFinding,
  { marks, flight, time, position }: Observation,
): void {
  const fields = readFields(record);
  const { surveillanceStatus: status, advisoryBit, advisories } = fields;
  const emergency = either(fields.priority, fields.emergency);
  let lookedAt =
    DOUBTED |
    (has(status) ? SPI | ALERT : has(fields.spi) ? SPI : 0) |
    (has(emergency) ? EMERGENCY : 0) |
    (has(advisoryBit) ? ADVISORY_BIT : 0) |
    (has(advisories) ? ADVISORY : 0);
  let shown =
    (marks & SUSPECT || fields.rangeCheckFailed === 1 ? DOUBTED : 0) |
    (status === SPI_STATUS || fields.spi === 1 ? SPI : status > 0 ? ALERT : 0) |
    (emergency > 0 || fields.military === 1 ? EMERGENCY : 0) |
    (advisoryBit === 1 ? ADVISORY_BIT : 0) |
    (advisories > 0 ? ADVISORY : 0);
  // On the ground, buildings hide the satellites. A report with no position has no quality to give.
  if (!(marks & ON_GROUND) && position) {
    const nic = either(fields.nic, fields.positionAccuracy);
    // A station sends NACv 0 until it has heard a velocity.
    const nacv = has(fields.groundSpeed) ? either(fields.nacv, fields.velocityAccuracy) : Number.NaN;
    const { nacp, sil, sda, pic } = fields;
    const good =
      (nic > 0 ? NIC : 0) |
      (nacp > 0 ? NACP : 0) |
      (sil > 0 ? SIL : 0) |
      (sda > 0 ? SDA : 0) |
      (pic > 0 ? PIC : 0) |
      (nacv > 0 ? NACV : 0);
    const zero =
      (nic === 0 ? NIC : 0) |
      (nacp === 0 ? NACP : 0) |
      (sil === 0 ? SIL : 0) |
      (sda === 0 ? SDA : 0) |
      (pic === 0 ? PIC : 0) |
      (nacv === 0 ? NACV : 0);
    // Version 0 has no NACp or SIL, and version 1 no SDA. The station fills in zeros.
    const version = flight?.version ?? Number.NaN;
    const due = history.everAbsent | NIC | (version >= 1 ? NACP | SIL : 0) | (version >= 2 ? SDA : 0);
    lookedAt |= good | (zero & due);
    shown |= zero;
  }
  history.add(lookedAt, shown, time, time);
}
