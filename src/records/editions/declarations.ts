import { CATEGORY, type Edition, resolveEdition } from '../../codec/editions.js';
import type { Values } from '../../codec/reader.js';
import type { ServiceFinding } from '../services.js';

/** The CAT021 edition that a record of CAT247 declares, if it is one that we know. */
export function declaredEdition({ items, problem }: ServiceFinding): Edition | undefined {
  const entries = problem ? [] : ((items.I550 ?? []) as Values[]);
  return entries.flatMap(({ CAT, MAIN, SUB }) => (CAT === CATEGORY && resolveEdition(`${MAIN}.${SUB}`)) || [])[0];
}
