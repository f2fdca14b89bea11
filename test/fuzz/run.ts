/** npm run fuzz -- [SECONDS] [FIRST SEED]: tries every property on one seed after another. */

import { Random } from '../../samples/random.js';
import { ALL_PROPERTIES } from '../support/all-properties.js';

const SLOW_MS = 5000;
const [seconds = 60, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
const deadline = Date.now() + 1000 * seconds;
let [seed, failures] = [firstSeed, 0];

for (; failures < 10 && (seed === firstSeed || Date.now() < deadline); seed++) {
  for (const [name, property] of Object.entries(ALL_PROPERTIES)) {
    const started = Date.now();
    try {
      await property(new Random(seed));
      if (Date.now() - started > SLOW_MS) throw new Error(`it took over ${SLOW_MS} ms`);
    } catch (error) {
      failures++;
      console.log(`${name}: fails with \`npm run fuzz -- 0 ${seed}\`\n${error.stack.slice(0, 1500)}\n`);
    }
  }
}
console.log(
  `${(seed - firstSeed) * Object.keys(ALL_PROPERTIES).length} cases from seed ${firstSeed}, ${failures} failed`,
);
process.exitCode = failures > 0 ? 1 : 0;
