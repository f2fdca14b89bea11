/** Great circles. Angles are degrees, and distances nautical miles. It shares no code with the product. */

import { RADIANS } from '../../samples/flights.js';

const EARTH_RADIUS_NM = 3440.065;
const sin = (degrees) => Math.sin(degrees * RADIANS);
const cos = (degrees) => Math.cos(degrees * RADIANS);
const atan2 = (y, x) => Math.atan2(y, x) / RADIANS;

/** From 0 up to 360. */
export const compass = (degrees) => ((degrees % 360) + 360) % 360;

/** Where a great circle leads, and the track on arrival. Near a pole that differs much from the first bearing. */
export function travel({ lat, lon }, bearing, miles) {
  const arc = miles / EARTH_RADIUS_NM / RADIANS;
  const up = sin(lat) * cos(arc) + cos(lat) * sin(arc) * cos(bearing);
  const east = sin(arc) * sin(bearing);
  const out = cos(lat) * cos(arc) - sin(lat) * sin(arc) * cos(bearing);
  return {
    lat: atan2(up, Math.sqrt(east * east + out * out)),
    lon: compass(lon + atan2(east, out) + 180) - 180,
    track: compass(atan2(cos(lat) * sin(bearing), cos(lat) * cos(arc) * cos(bearing) - sin(lat) * sin(arc))),
  };
}

export function bearingTo(from, to) {
  const turn = to.lon - from.lon;
  return compass(atan2(sin(turn) * cos(to.lat), cos(from.lat) * sin(to.lat) - sin(from.lat) * cos(to.lat) * cos(turn)));
}

export function milesBetween(from, to) {
  const haversine = sin((to.lat - from.lat) / 2) ** 2 + cos(from.lat) * cos(to.lat) * sin((to.lon - from.lon) / 2) ** 2;
  return 2 * EARTH_RADIUS_NM * Math.asin(Math.sqrt(haversine));
}
