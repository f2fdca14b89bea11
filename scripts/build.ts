/** Bundles the CLI as one CommonJS file, which starts much faster than many modules, and the library beside it. */
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type BuildOptions, build, type Plugin } from 'esbuild';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const forNode: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
};

/** Turns `import('node:…')` into a plain require, so that Node's module loader need not start. */
const requireBuiltins: Plugin = {
  name: 'require-builtins',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path, kind }) =>
      kind === 'dynamic-import' ? { path, namespace: 'builtin' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
};

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({
    ...forNode,
    entryPoints: { cli: 'src/cli/main.ts', 'json-worker': 'src/cli/json-worker.ts' },
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    define: { VERSION: JSON.stringify(version) },
    plugins: [requireBuiltins],
  }),
  build({ ...forNode, entryPoints: ['src/index.ts'], outdir: 'dist', format: 'esm' }),
  build({
    entryPoints: ['src/render/report/browser/report.ts', 'src/render/report/browser/report.css'],
    outdir: 'dist',
    bundle: true,
    minify: true,
    target: 'es2020',
  }),
]);
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'tsconfig.types.json'],
  { stdio: 'inherit' },
);
