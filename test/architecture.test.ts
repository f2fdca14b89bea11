import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

/** In the order that data flows. */
const STAGES = [
  'base',
  'codec',
  'capture',
  'framing',
  'records',
  'traffic',
  'select',
  'measure',
  'render',
  'pipeline',
  'browse',
  'cli',
];

const sources = readdirSync('src', { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path, text: readFileSync(join('src', path), 'utf8') }));
const importsOf = ({ text }) => [...text.matchAll(/(?:from |import\()'([^']+)'/g)].map(([, specifier]) => specifier);
const stageOf = (path) => path.split(sep)[0];

test('src has a folder for each stage, and the library', () => {
  expect(readdirSync('src').sort()).toEqual([...STAGES, 'library', 'index.ts'].sort());
});

test('a stage imports only from those before it, and capture only from base', () => {
  const allowed = (stage) => {
    if (stage === 'index.ts' || stage === 'library') return [...STAGES.slice(0, -2), 'library'];
    return stage === 'capture' ? ['base', stage] : STAGES.slice(0, STAGES.indexOf(stage) + 1);
  };
  const wrong = sources.flatMap((source) =>
    importsOf(source)
      .filter((specifier) => specifier.startsWith('.'))
      .filter((specifier) => !allowed(stageOf(source.path)).includes(stageOf(join(dirname(source.path), specifier))))
      .map((specifier) => `${source.path} imports ${specifier}`),
  );
  expect(wrong).toEqual([]);
});

test.each([
  ['workers', /node:worker_threads/, /^pipeline.threads/],
  ['code generation', /new Function|\beval\(/, /^base.code\.ts/],
  ["Node's API", /'node:|\bBuffer\b|\bprocess\./, /^(?!base|codec)/],
])('the use of %s stays in its place', (_name, use, place) => {
  const users = sources.filter(({ text }) => use.test(text)).map(({ path }) => path);
  expect(users.length).toBeGreaterThan(0);
  expect(users.filter((path) => !place.test(path))).toEqual([]);
});

test('no two files of the pipeline import each other, directly or through others', () => {
  const imports = new Map(
    sources
      .filter(({ path }) => stageOf(path) === 'pipeline')
      .map((source) => [
        source.path,
        importsOf(source).map((to) => join(dirname(source.path), to.replace(/js$/, 'ts'))),
      ]),
  );
  // Files that import nothing that is left are taken away, until only circles remain.
  for (let size = -1; size !== imports.size; ) {
    size = imports.size;
    for (const [path, targets] of imports) if (!targets.some((to) => imports.has(to))) imports.delete(path);
  }
  expect([...imports.keys()]).toEqual([]);
});
