/** The flags of a record that change what it is worth. */
import { CATEGORY, type RecordLayout } from '../codec/editions.js';
import { fieldReader } from '../codec/field-reader.js';
import { categoryName } from '../codec/structure.js';
import { isTrusted, type RecordFinding } from './findings.js';

/** Each has the bit 1 << its index. */
export const MARK_NAMES = ['simulated', 'test', 'NOGO', 'suspect', 'ground', 'emergency'];
export const [SIMULATED, TEST, NOGO, SUSPECT, ON_GROUND, EMERGENCY] = MARK_NAMES.map((_, bit) => 1 << bit);

const EMERGENCY_SQUAWKS = [0o7500, 0o7600, 0o7700];

const readFields = fieldReader({
  simulated: 'I040.SIM',
  test: 'I040.TST',
  onGround: 'I040.GBS',
  confidence: 'I040.CL',
  listLookup: 'I040.LLC',
  noGo: 'I040.NOGO',
  squawk: 'I070.MODE3A',
  // In editions 0.2x, the item is one code.
  emergency: 'I200',
  priority: 'I200.PS',
  military: 'I200.ME',
  surveillanceStatus: 'I200.SS',
  priority3Populated: 'RE.STA.PS3.EP',
  priority3: 'RE.STA.PS3.VAL',
});

/** A record that may be garbled has no emergency: shifted bytes look like one more often than not. */
export function marksOf(record: RecordFinding<RecordLayout>): number {
  const marks = sentMarksOf(record);
  return marks & EMERGENCY && !isTrusted(record) ? marks & ~EMERGENCY : marks;
}

/** The marks as the record's bits give them. A simulated or test target has no emergency, whatever it sends. */
export function sentMarksOf(record: RecordFinding<RecordLayout>): number {
  const fields = readFields(record);
  const marks =
    (fields.simulated === 1 ? SIMULATED : 0) |
    (fields.test === 1 ? TEST : 0) |
    (fields.noGo === 1 ? NOGO : 0) |
    (fields.confidence === 1 || fields.listLookup === 1 ? SUSPECT : 0) |
    (fields.onGround === 1 ? ON_GROUND : 0);
  const isEmergency =
    fields.priority > 0 ||
    fields.emergency > 0 ||
    fields.military === 1 ||
    fields.surveillanceStatus === 1 ||
    (fields.priority3Populated === 1 && fields.priority3 > 0) ||
    (fields.squawk >= EMERGENCY_SQUAWKS[0] && EMERGENCY_SQUAWKS.includes(fields.squawk));
  return isEmergency && !(marks & (SIMULATED | TEST)) ? marks | EMERGENCY : marks;
}

export function markNames(marks: number): string[] {
  return MARK_NAMES.filter((_, bit) => marks & (1 << bit));
}

/** Such as "Record, edition 2.1, ground". */
export function recordTitle(record: RecordFinding<RecordLayout>): string {
  const { category, edition } = record.layout;
  const kind = category === CATEGORY ? 'Record' : `${categoryName(category)} record`;
  return [kind, `edition ${edition}`, ...markNames(marksOf(record))].join(', ');
}
