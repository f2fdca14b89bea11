/** What the categories in which a station reports on itself have in common. */

import type { CounterReport, Meanings, Numbers, StateReport } from '../category.js';
import type { Values } from '../reader.js';
import { explicit, flag } from './nodes.js';

export const noGo = flag('NOGO', 'Release of the data', 'for operational use', 'not for operational use');
export const countedSince = flag('REF', 'Counted since', 'midnight', 'the last report');
export const specialPurpose = explicit('SP', 'Special purpose');
export const expansion = explicit('RE', 'Reserved expansion');

export const COUNTERS = [
  'unknown messages received',
  'messages received too late',
  'failed conversions',
  'messages received',
  'messages sent',
];

const FAULTY_STATES = [
  'NOGO',
  'processor overloaded',
  'ground link overloaded',
  'time source invalid',
  'failed',
  'degraded',
];

/** `words` are the conditions that hold, with `false` for each that does not. */
export function stateReport(subject: string, words: readonly (string | false)[], period = Number.NaN): StateReport {
  const states = [...new Set(words.filter((word) => word !== false))];
  const isFault = states.some((state) => FAULTY_STATES.includes(state));
  return { subject, state: states.join(', ') || 'normal', isFault, period: period || Number.NaN };
}

export function serviceName(number: number | undefined): string {
  return number === undefined ? 'service' : `service ${number}`;
}

/** `item` names the repetitive item that holds the counters. */
export function countersOf(subject: string, items: Values, item: string, meaningOf: Meanings): CounterReport[] {
  return ((items[item] ?? []) as Numbers[]).map(({ TYPE: type = 0, REF, CV, COUNT }) => ({
    subject,
    type,
    title: meaningOf(`${item}.TYPE`, type),
    since: REF === 1 ? 'last report' : 'midnight',
    count: CV ?? COUNT ?? 0,
  }));
}
