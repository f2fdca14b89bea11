/** How well the station hears an aircraft. */

import { milesBetween } from './sphere.js';

const FEET_PER_NM = 6076;
const ANTENNA_FEET = 60;
/** Other transmitters garble some messages, however strong they are. */
const BEST_CHANCE = 0.95;
/** Reception fades over this last part of the way to the horizon, or to the receiver's range. */
const FADING_SHARE = 0.12;

/** The range, the signal strength, and the chance that one message is received. */
export function receptionOf(state, { site, rangeNm, fieldLevel }) {
  const feet = Math.max(0, 100 * (state.level - fieldLevel));
  const miles = milesBetween(site, state);
  const radioHorizon = 1.23 * (Math.sqrt(feet) + Math.sqrt(ANTENNA_FEET));
  const margin = 1 - miles / Math.min(rangeNm, radioHorizon);
  // Free space takes 6 dB for each doubling of the slant range.
  const dBm = -40 - 20 * Math.log10(Math.max(0.3, Math.hypot(miles, feet / FEET_PER_NM)));
  return { miles, dBm, chance: BEST_CHANCE * Math.max(0, Math.min(1, margin / FADING_SHARE)) };
}
