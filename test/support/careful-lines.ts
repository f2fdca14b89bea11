import assert from 'node:assert/strict';
import { damageLine, recordLine } from '../../src/records/line.js';
import { feed } from './analyse.js';

/** The text of each JSON line, as the careful reader gives it. */
export function carefulTexts(input, options) {
  const texts = [];
  const sink = {
    record: (record) => texts.push(JSON.stringify(recordLine(record))),
    damage: (damage) => texts.push(JSON.stringify(damageLine(damage))),
  };
  feed(sink, input, { ...options, isAlwaysCareful: true });
  return texts;
}

/** Names the first line that differs, as a diff of whole streams is too long to read. */
export function assertSameLines(found, wanted, output) {
  for (let index = 0; index < Math.max(found.length, wanted.length); index++)
    if (found[index] !== wanted[index])
      assert.fail(`${output}, line ${index + 1}:\n  found  ${found[index]}\n  wanted ${wanted[index]}`);
}
