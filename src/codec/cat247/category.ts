/** CAT247: the edition of each category that a station sends. */

import type { Numbers, ServiceCategory, StationReport } from '../category.js';
import { dataSource, timeOfDay } from '../definitions/common.js';
import { integer, repetitive } from '../definitions/nodes.js';
import { expansion, specialPurpose } from '../definitions/service-items.js';
import type { Values } from '../reader.js';

const uap = [
  dataSource,
  integer('I015', 'Service number', 8),
  timeOfDay('I140', 'Time of the report'),
  repetitive('I550', 'Editions in use', [
    integer('CAT', 'Category', 8),
    integer('MAIN', 'Edition, before the point', 8),
    integer('SUB', 'Edition, after the point', 8),
  ]),
  undefined,
  specialPurpose,
  expansion,
];

function report(items: Values): StationReport {
  const entries = (items.I550 ?? []) as Numbers[];
  return { editions: entries.map(({ CAT, MAIN, SUB }) => ({ category: Number(CAT), edition: `${MAIN}.${SUB}` })) };
}

export const cat247: ServiceCategory = {
  number: 247,
  title: 'Editions in use',
  role: 'status',
  edition: '1.3',
  uap,
  timeItem: 'I140',
  showsLife: false,
  report,
};
