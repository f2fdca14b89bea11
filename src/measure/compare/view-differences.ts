/** Compares the everyday view of two records whose editions have little else in common. */

import { has } from '../../base/numbers.js';
import { SECONDS_PER_DAY } from '../../codec/definitions/common.js';
import { perLayout } from '../../codec/editions.js';
import { fieldReader, plainFieldAt } from '../../codec/field-reader.js';
import type { Scanned } from '../../codec/scan/item-starts.js';
import { pathsOf } from '../../codec/structure.js';
import { quantityOf, scale } from '../../codec/values.js';
import { viewOf } from '../../records/view.js';
import type { Difference } from './differences.js';
import { differenceAt } from './differences.js';
import { shortWay } from './item-differences.js';

const readLowResolution = fieldReader({ lat: 'I130.LAT', lon: 'I130.LON' });

const KNOTS_PER_NM_PER_SECOND = 3600;
/** The view rounds speed and track to hundredths. */
const ROUNDING = 0.01;

/** A number of the view, and the step in which it was sent. */
type Measure = readonly [value: number, step: number];

interface Shown {
  callsign: number;
  /** Undefined if the edition has no squawk. */
  squawk: number | undefined;
  /** In the order of `MEASURED`. A position may have been sent twice, and a converter may have taken either. */
  measures: readonly (readonly Measure[])[];
}

const MEASURED = [
  { path: 'timeOfDay', unit: 's', below: SECONDS_PER_DAY },
  { path: 'lat', unit: '°' },
  { path: 'lon', unit: '°' },
  { path: 'flightLevel', unit: 'FL' },
  { path: 'groundSpeedKt', unit: 'kt' },
  { path: 'trackDeg', unit: '°' },
];

const stepsOf = perLayout((layout) => {
  const stepAt = (path: string): number => {
    const field = plainFieldAt(layout, path);
    const quantity = field && quantityOf(field, 0);
    return quantity ? scale(1, quantity) : 0;
  };
  return {
    lowResolution: stepAt('I130.LAT'),
    highResolution: stepAt('I131.LAT'),
    speed: stepAt('I160.GS') * KNOTS_PER_NM_PER_SECOND + ROUNDING,
    track: stepAt('I160.TA') + ROUNDING,
    surfaceSpeed: stepAt('RE.SGV.GSS') + ROUNDING,
    surfaceTrack: stepAt('RE.SGV.HGT') + ROUNDING,
  };
});

function shown(record: Scanned): Shown {
  const steps = stepsOf(record.layout);
  const view = viewOf(record);
  const low = readLowResolution(record);
  const positionStep = view.positionItem === 'I131' ? steps.highResolution : steps.lowResolution;
  return {
    callsign: view.callsign,
    squawk: pathsOf(record.layout).has('I070') ? view.squawk : undefined,
    measures: [
      [[view.timeOfDay, 0]],
      [
        [view.lat, positionStep],
        [low.lat, steps.lowResolution],
      ],
      [
        [view.lon, positionStep],
        [low.lon, steps.lowResolution],
      ],
      [[view.flightLevel, 0]],
      [[view.groundSpeedKt, view.hasSurfaceVector ? steps.surfaceSpeed : steps.speed]],
      [[view.trackDeg, view.hasSurfaceVector ? steps.surfaceTrack : steps.track]],
    ],
  };
}

/** Values are the same if they are less than the coarser step apart, as a converter may round or cut. */
export function viewDifferences(recordA: Scanned, recordB: Scanned): Difference[] {
  const [a, b] = [shown(recordA), shown(recordB)];
  const found: Difference[] = [];
  const add = (path: string, valueA: number, valueB: number, by?: number, unit?: string): void => {
    if (has(valueA) && has(valueB)) found.push(differenceAt(path, 'changed', by, unit));
    else if (has(valueA) || has(valueB)) found.push(differenceAt(path, has(valueA) ? 'dropped' : 'added'));
  };
  if (a.callsign !== b.callsign) add('callsign', a.callsign, b.callsign);
  if (a.squawk !== b.squawk && a.squawk !== undefined && b.squawk !== undefined) add('squawk', a.squawk, b.squawk);
  MEASURED.forEach((key, index) => {
    const [ofA, ofB] = [a.measures[index], b.measures[index]];
    const agree = ([valueA, stepA]: Measure, [valueB, stepB]: Measure): boolean =>
      valueA === valueB || Math.abs(shortWay(valueB - valueA, key)) < Math.max(stepA, stepB);
    if (ofA.some((measure) => ofB.some((other) => agree(measure, other)))) return;
    add(key.path, ofA[0][0], ofB[0][0], shortWay(ofB[0][0] - ofA[0][0], key), key.unit);
  });
  return found;
}
