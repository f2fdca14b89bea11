/** The forms that the value of a key or a field can have. Most values are read as a raw number, and spelt late. */

import { has } from '../base/numbers.js';
import type { Field } from '../codec/definitions/nodes.js';
import type { Value } from '../codec/reader.js';
import { sourceName } from '../codec/structure.js';
import { addressText, callsignText, octalText, round10 } from '../codec/values.js';
import { markNames } from './marks.js';
import { clockTime } from './time-text.js';

/** `moment` is a capture time. `parts` has no value of its own, but can be present. */
export type FieldType = 'whole' | 'number' | 'text' | 'moment' | 'parts';

export type Form = keyof typeof FORMS;

/** It is undefined for a form that is read as its finished value. */
export type Speller = ((raw: number) => Value) | undefined;

export const FORMS = {
  whole: { type: 'whole', spell: Number },
  /** A whole number from 1. */
  count: { type: 'whole', spell: Number },
  decimal: { type: 'number', spell: round10 },
  address: { type: 'text', spell: addressText },
  callsign: { type: 'text', spell: callsignText },
  octal: { type: 'text', spell: octalText },
  clock: { type: 'text', spell: clockTime },
  source: { type: 'text', spell: sourceName },
  marks: { type: 'text', spell: (marks: number): string => markNames(marks).join(' ') },
  text: { type: 'text', spell: undefined },
  moment: { type: 'moment', spell: undefined },
  parts: { type: 'parts', spell: undefined },
} as const;

/** A raw value as a JSON line has it. NaN gives undefined. */
export function spelt(raw: Value | undefined, spell: Speller): Value | undefined {
  if (!spell) return raw;
  return has(raw as number) ? spell(raw as number) : undefined;
}

/** The form of a field outside a repetitive item. The only such field in hex is the address. */
export function formOf({ content: { kind } }: Field): Form {
  if (kind === 'quantity' || kind === 'switched') return 'decimal';
  if (kind === 'code' || kind === 'integer') return 'whole';
  return kind === 'hex' ? 'address' : kind;
}
