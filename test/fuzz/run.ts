/**
 * npm run fuzz -- [SECONDS] [FIRST SEED] [PATTERN]: tries the properties on one seed after another.
 * The pattern is a regular expression that picks properties by name, as in `npm run fuzz -- 60 'sound feed'`.
 */

import { Random } from '../../samples/random.js';
import { ALL_PROPERTIES } from '../support/all-properties.js';

/** In time on the processor, which other work on the machine does not stretch. */
const SLOW_MS = 10_000;
const words = process.argv.slice(2);
const isNumber = (word) => /^-?[\d.]+$/.test(word);
const [seconds = 60, firstSeed = Date.now() % 1e9] = words.filter(isNumber).map(Number);
const pattern = new RegExp(words.filter((word) => !isNumber(word)).join(' '), 'i');
const properties = Object.entries(ALL_PROPERTIES).filter(([name]) => pattern.test(name));
if (properties.length === 0) {
  console.error(`No property matches ${pattern}. These are their names:\n${Object.keys(ALL_PROPERTIES).join('\n')}`);
  process.exit(2);
}

const deadline = Date.now() + 1000 * seconds;
let [seed, failures] = [firstSeed, 0];

for (; failures < 10 && (seed === firstSeed || Date.now() < deadline); seed++) {
  for (const [name, property] of properties) {
    const started = process.cpuUsage();
    try {
      await property(new Random(seed));
      if (process.cpuUsage(started).user / 1000 > SLOW_MS) throw new Error(`it took over ${SLOW_MS} ms`);
    } catch (error) {
      failures++;
      console.log(`${name}: fails with \`npm run fuzz -- 0 ${seed}\`\n${error.stack.slice(0, 1500)}\n`);
    }
  }
}
console.log(`${(seed - firstSeed) * properties.length} cases from seed ${firstSeed}, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
