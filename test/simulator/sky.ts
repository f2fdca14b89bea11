/** The truth: which aircraft there are, second by second. */

import { Aircraft } from './aircraft.js';
import { randomFor } from './seeds.js';

/** Gives `{ time, aircraft }` for each second. An aircraft that has gone is followed by a new one, after a pause. */
export function* sky(scenario) {
  const { start, seconds, targets, pauseSeconds } = scenario;
  const random = randomFor(scenario, 'sky');
  let number = random.integer(0, 0xfffff);
  const slots = Array.from({ length: targets }, () => new Aircraft(number++, scenario, start, true));
  const pause = () => random.between(0, pauseSeconds);
  const pauses = slots.map(pause);
  for (let time = start; time < start + seconds; time++) {
    for (const [slot, { endTime }] of slots.entries()) {
      if (time < endTime + pauses[slot]) continue;
      slots[slot] = new Aircraft(number++, scenario, time, false);
      pauses[slot] = pause();
    }
    yield { time, aircraft: slots.filter(({ endTime }) => time < endTime) };
  }
}
