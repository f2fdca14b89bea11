import { expect, test } from 'vitest';
import { areaOf } from '../../src/select/area.js';

const box = (west, east, north = 80) => [
  [west, 0],
  [east, 0],
  [east, north],
  [west, north],
  [west, 0],
];
const area = (...polygons) => areaOf('', { type: 'MultiPolygon', coordinates: polygons });
const LONGITUDES = [-179, -150, -50, 0, 50, 150, 179];

test.each([
  ['a box wider than 180°', [[box(-100, 100)]], [-50, 0, 50]],
  ['the whole width, with a rounding error', [[box(-180.00000000000003, 180, 90.00000000000001)]], LONGITUDES],
  ['a rounding error past 180', [[box(170, 180.00000000000006)]], [179]],
  ['a box that counts on past 180', [[box(170, 190)]], [-179, 179]],
  ['a box that counts on below -180', [[box(-220, -170)]], [-179, 150, 179]],
  ['empty polygons and rings beside a good one', [[], [[]], [box(10, 60), []]], [50]],
])('%s holds the right longitudes', (_name, polygons, inside) => {
  const shape = area(...polygons);
  expect([LONGITUDES.filter((lon) => shape.contains(40, lon)), shape.warning]).toEqual([inside, undefined]);
});

test('an edge that may be meant to cross the antimeridian is read as GeoJSON says, with a warning', () => {
  const shape = area([box(170, -170)]);
  expect([shape.contains(40, 0), shape.contains(40, 179)]).toEqual([true, false]);
  expect(shape.warning).toContain('from longitude 170 to -170');
});

test('an area with only empty polygons is refused', () => {
  expect(() => areaOf('', { type: 'Polygon', coordinates: [] })).toThrow('no Polygon or MultiPolygon with positions');
});
