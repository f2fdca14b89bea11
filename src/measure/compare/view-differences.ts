/** Compares the everyday view of two records whose editions have little else in common. */

import { has } from '../../base/numbers.js';
import { remembered } from '../../base/remembered.js';
import { perLayout } from '../../codec/editions.js';
import { fieldReader, plainFieldAt } from '../../codec/field-reader.js';
import type { Scanned } from '../../codec/scan/item-starts.js';
import { pathsOf } from '../../codec/structure.js';
import { quantityOf, scale } from '../../codec/values.js';
import { EVERYDAY_KEYS, type Key } from '../../records/line-keys.js';
import { viewOf } from '../../records/view.js';
import { type Difference, differenceAt } from './differences.js';
import { shortWay } from './item-differences.js';

const readLowResolution = fieldReader({ lat: 'I130.LAT', lon: 'I130.LON' });

const KNOTS_PER_NM_PER_SECOND = 3600;
const COMPARED_KEYS = EVERYDAY_KEYS.filter(({ paths }) => paths);

/** A number of the view, and the step in which it was sent. */
type Measure = readonly [value: number, step: number];

/** The step of the field at a path, in the unit of the view. */
const stepsOf = perLayout((layout) =>
  remembered((path: string): number => {
    const field = plainFieldAt(layout, path);
    const quantity = field && quantityOf(field, 0);
    return quantity ? scale(1, quantity) * (quantity.unit === 'NM/s' ? KNOTS_PER_NM_PER_SECOND : 1) : 0;
  }),
);

/** Gives none if the record's edition has no field for the key, as edition 0.23 has no squawk. */
function measuresOf(record: Scanned, { name, read, paths, sentIn, rounding = 0 }: Key<Scanned>): Measure[] {
  if (!paths?.some((path) => pathsOf(record.layout).has(path))) return [];
  const stepAt = stepsOf(record.layout);
  const measure: Measure = [read(record) as number, sentIn ? stepAt(sentIn(viewOf(record))) + rounding : 0];
  // A position may have been sent twice, and a converter may have taken either.
  return name === 'lat' || name === 'lon'
    ? [measure, [readLowResolution(record)[name], stepAt('I130.LAT')]]
    : [measure];
}

/** Values are the same if they are less than the coarser step apart, as a converter may round or cut. */
export function viewDifferences(recordA: Scanned, recordB: Scanned): Difference[] {
  const [a, b] = [recordA, recordB].map((record) => COMPARED_KEYS.map((key) => measuresOf(record, key)));
  const found: Difference[] = [];
  COMPARED_KEYS.forEach(({ name, unit = '', below }, index) => {
    const [ofA, ofB] = [a[index], b[index]];
    const agree = ([valueA, stepA]: Measure, [valueB, stepB]: Measure): boolean =>
      valueA === valueB || Math.abs(shortWay(valueB - valueA, { unit, below })) < Math.max(stepA, stepB);
    if (ofA.length === 0 || ofB.length === 0 || ofA.some((measure) => ofB.some((other) => agree(measure, other))))
      return;
    const [valueA, valueB] = [ofA[0][0], ofB[0][0]];
    if (has(valueA) && has(valueB))
      found.push(differenceAt(name, 'changed', unit ? shortWay(valueB - valueA, { unit, below }) : Number.NaN, unit));
    else if (has(valueA) || has(valueB)) found.push(differenceAt(name, has(valueA) ? 'dropped' : 'added'));
  });
  return found;
}
