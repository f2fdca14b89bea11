/** What the categories in which a station reports on itself have in common. */

import type { CounterReport, Meanings, Numbers, StateKind, StateReport } from '../category.js';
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

/** The gravest kind comes first. Any other condition, such as standby or a maker's own error code, is a remark. */
const CONDITIONS_BY_KIND: readonly [StateKind, readonly string[]][] = [
  [
    'fault',
    [
      'NOGO',
      'processor overloaded',
      'ground link overloaded',
      'time source invalid',
      'failed',
      'degraded',
      // The specification of CAT025 says that an undefined state is equivalent to a failed one.
      'undefined',
      'self-test failed',
      'test target failed',
    ],
  ],
  ['out of operation', ['disabled', 'maintenance', 'stopped by the operator']],
  ['unknown', ['unknown']],
  ['normal', ['normal']],
];

/** `words` are the conditions that hold, with `false` for each that does not. */
export function stateOf(
  words: readonly (string | false)[],
  period = Number.NaN,
): Pick<StateReport, 'state' | 'kind' | 'period'> {
  const conditions = [...new Set(words.filter((word) => word !== false))];
  if (conditions.length === 0) conditions.push('normal');
  const [kind = 'remark'] =
    CONDITIONS_BY_KIND.find(([, known]) => conditions.some((word) => known.includes(word))) ?? [];
  return { state: conditions.join(', '), kind, period: period || Number.NaN };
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
