/** Matches whole texts: `*` is any characters, and `?` one. A backslash makes the next character stand for itself. */

import { has } from '../base/numbers.js';
import { remembered } from '../base/remembered.js';

const [ANY_RUN, ANY_ONE] = [0, 1];

export function isGlob(pattern: string): boolean {
  return /[*?\\]/.test(pattern);
}

/** Unlike a regular expression, it goes back only to the last star, so no pattern makes it slow. */
export function globTest(pattern: string): (text: string) => boolean {
  const steps = (pattern.match(/\\.|./gs) ?? []).map(
    (step) => ({ '*': ANY_RUN, '?': ANY_ONE })[step] ?? step.slice(-1),
  );
  return (text) => {
    let [step, index, star, resume] = [0, 0, -1, 0];
    while (index < text.length) {
      if (steps[step] === ANY_RUN) [star, resume] = [step++, index];
      else if (steps[step] === ANY_ONE || steps[step] === text[index]) [step, index] = [step + 1, index + 1];
      else if (star >= 0) [step, index] = [star + 1, ++resume];
      else return false;
    }
    while (steps[step] === ANY_RUN) step++;
    return step === steps.length;
  };
}

const MAX_VERDICTS = 65536;

/** Tests the raw bits of an address or a callsign, which `spell` turns into text. */
export function rawTest(patterns: readonly string[], spell: (raw: number) => string): (raw: number) => boolean {
  const exact = new Set(patterns);
  const tests = patterns.filter(isGlob).map(globTest);
  const matches = remembered(
    (raw: number) => exact.has(spell(raw)) || tests.some((test) => test(spell(raw))),
    MAX_VERDICTS,
  );
  return (raw) => has(raw) && matches(raw);
}
