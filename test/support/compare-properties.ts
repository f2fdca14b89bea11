import assert from 'node:assert/strict';
import { pcapOf } from '../../samples/capture.js';
import { traffic } from '../../samples/traffic.js';
import { encode } from '../../src/index.js';
import { Comparison } from '../../src/measure/compare/comparison.js';
import { Analyser } from '../../src/pipeline/analyser.js';
import { comparisonJson } from '../../src/render/compare/json.js';
import { Traffic } from '../../src/traffic/traffic.js';
import { block } from './bytes.js';

export const MIDNIGHT = Date.UTC(2026, 2, 15) / 1000;

/** What `compare --format json` says of two inputs. Each is read in chunks, and only while its records are needed. */
export function compared(inputs, { chunkSize = () => 4096, edition, ...options } = {}) {
  const comparison = new Comparison({ window: 60, arrival: 'in step', ...options });
  const { interleaver, sides } = comparison;
  const readers = inputs.map((input, side) => {
    const model = new Traffic(sides[side], false);
    return { input, model, analyser: new Analyser(model, { edition }), at: 0 };
  });
  while (readers.some(({ at }) => at < Infinity)) {
    const side = readers.findIndex(({ at }, index) => at < Infinity && interleaver.needs(index));
    const reader = readers[side];
    const chunk = reader.input.subarray(reader.at, reader.at + chunkSize());
    reader.at += chunk.length || Infinity;
    if (chunk.length > 0) reader.analyser.push(chunk);
    else {
      reader.analyser.end();
      reader.model.end();
      interleaver.end(side);
    }
    interleaver.advance();
  }
  comparison.end();
  return JSON.parse(JSON.stringify(comparisonJson(comparison, [{ name: 'A' }, { name: 'B' }], [])));
}

export const countsOf = ({ matched, changed, onlyInA, onlyInB, fields }) => ({
  matched,
  changed,
  onlyInA,
  onlyInB,
  fields: Object.fromEntries(fields.map(({ path, count }) => [path, count])),
});

export const edited = (report, changes, edition = '2.7') => {
  const items = JSON.parse(JSON.stringify({ ...report.items, ...changes }));
  return { ...report, items, block: encode([{ edition, items }]) };
};

/** Each gives the path that it changes, and the items to put in. */
const EDITS = [
  ({ I170 }) => ['I170', { I170: `X${I170.slice(1, 5)}9Z` }],
  () => ['I020', { I020: undefined }],
  ({ I130 }) => ['I130.LON', { I130: { ...I130, LON: I130.LON + 0.01 } }],
  ({ I040 }) => ['I040.ARC', { I040: { ...I040, ARC: 2 } }],
  () => ['I230', { I230: 5 }],
];

/** Puts a few records into each block, which is sent with the last of them. */
function reblocked(reports, random) {
  const datagrams = [];
  for (let start = 0; start < reports.length; ) {
    const some = reports.slice(start, start + random.integer(1, 6));
    start += some.length;
    datagrams.push({ time: some.at(-1).time, block: block(some.map((report) => Buffer.from(report.block.slice(3)))) });
  }
  return datagrams;
}

export const COMPARE_PROPERTIES = {
  'compare counts exactly what was dropped and edited, whatever the order, the blocks and the day'(random) {
    const edition = random.pick(['0.23', '0.26', '2.1', '2.7']);
    const count = random.chance(0.05) ? 3000 : random.integer(100, 300);
    const [targets, period] = [random.integer(3, 20), random.pick([1, 4, 10])];
    const start = MIDNIGHT - random.between(-0.2, 1.2) * (count / targets) * period;
    const reports = [...traffic({ count, edition, targets, period, start, seed: random.integer(1, 1e6) })];
    const isGateway = random.chance(0.4);
    const ignore = isGateway && random.chance(0.5) ? ['I010', 'I077'] : undefined;
    const burstStart = random.integer(0, count);
    const burstEnd = burstStart + random.integer(0, count / 4);

    const expected = { matched: 0, changed: 0, onlyInA: 0, onlyInB: 0, fields: {} };
    const [a, b] = [[], []];
    reports.forEach((report, index) => {
      const isInA = random.chance(0.97);
      const isInB = random.chance(0.95) && (index < burstStart || index >= burstEnd);
      const { I077 } = report.items;
      const [path, edit] = random.chance(0.1) ? random.pick(EDITS)(report.items) : [];
      const anew = isGateway
        ? { I010: { SAC: 0, SIC: 9 }, I077: I077 === undefined ? I077 : (I077 + 0.5) % 86400 }
        : {};
      const delay = random.chance(0.05) ? random.between(0, 45) : 0.2;
      if (isInA) a.push(report);
      if (isInB) b.push({ ...edited(report, { ...edit, ...anew }, edition), time: report.time + delay });
      if (isInA !== isInB) expected[isInA ? 'onlyInA' : 'onlyInB']++;
      if (!isInA || !isInB) return;
      const paths = [path, ...(isGateway && !ignore ? ['I010.SIC', I077 !== undefined && 'I077'] : [])].filter(Boolean);
      expected.matched++;
      if (paths.length > 0) expected.changed++;
      for (const changed of paths) expected.fields[changed] = (expected.fields[changed] ?? 0) + 1;
    });
    b.sort((one, other) => one.time - other.time);
    const blocks = reblocked(b, random);
    const inputs = [pcapOf(a), random.chance(0.5) ? pcapOf(blocks) : Buffer.concat(blocks.map(({ block }) => block))];

    const result = compared(inputs, { ignore, edition });
    assert.deepEqual(countsOf(result), expected);
    assert.deepEqual(compared(inputs, { ignore, edition, chunkSize: () => random.integer(1, 60_000) }), result);
  },
};
