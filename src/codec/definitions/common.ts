/** Items that every category has. */
import { type Field, group, integer, quantity, unsigned } from './nodes.js';

export const SECONDS_PER_DAY = 86400;

export function timeOfDay<Name extends string>(name: Name, title: string): Field<Name, number> {
  return quantity(name, title, 24, unsigned([1, 128], 's', { below: SECONDS_PER_DAY }));
}

export const dataSource = group('I010', 'Data source', [
  integer('SAC', 'System area code', 8),
  integer('SIC', 'System identification code', 8),
]);
