/** Builds dist/: the CLI as CommonJS, which starts much faster than modules, the library, its types and the report's script. */
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { build, transform } from 'esbuild';
import { type OutputOptions, type Plugin, rollup } from 'rollup';

import { escapeCharacter } from '../src/render/text.js';
import { bundledCommander } from './bundled-commander.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

const typescript: Plugin = {
  name: 'typescript',
  resolveId: (source, importer) =>
    importer ? source.startsWith('.') && resolve(dirname(importer), source.replace(/\.js$/, '.ts')) : resolve(source),
  transform: async (code) =>
    (await transform(code, { loader: 'ts', target: 'node20', define: { VERSION: JSON.stringify(version) } })).code,
  // start.ts reads this file as ASCII, which is quicker. Names are kept, for profiles.
  renderChunk: async (code, { fileName }) => {
    if (fileName !== 'core.cjs') return null;
    const minified = await transform(code, { minifyWhitespace: true });
    return minified.code.replace(/[\u0080-\uffff]/g, escapeCharacter);
  },
  // chalk is a module. Everything else is required, so that Node's module loader need not start.
  renderDynamicImport: ({ targetModuleId }) => (targetModuleId === 'chalk' ? { left: 'import(', right: ')' } : null),
};

/** Rollup, because esbuild turns every top-level `const` into a `var`, which V8 cannot fold into hot code. */
async function bundle(input: Record<string, string>, output: OutputOptions): Promise<void> {
  const bundler = await rollup({
    input,
    plugins: [bundledCommander, typescript],
    preserveEntrySignatures: 'allow-extension',
    // Network layers name each other, as tunnels nest.
    onwarn: (warning, warn) => warning.code === 'CIRCULAR_DEPENDENCY' || warn(warning),
  });
  await bundler.write({ dir: 'dist', generatedCode: 'es2015', hoistTransitiveImports: false, ...output });
}

const commonJs: OutputOptions = {
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name].cjs',
  dynamicImportInCjs: false,
};

rmSync('dist', { recursive: true, force: true });
await bundle({ core: 'src/cli/main.ts' }, commonJs);
await bundle({ start: 'src/cli/start.ts' }, commonJs);
await bundle({ 'json-worker': 'src/cli/json-worker.ts' }, commonJs);
await bundle({ 'framing-worker': 'src/cli/framing-worker.ts' }, commonJs);
await bundle({ index: 'src/index.ts' }, { format: 'es' });
await build({
  entryPoints: ['src/render/report/browser/report.ts', 'src/render/report/browser/report.css'],
  outdir: 'dist',
  bundle: true,
  minify: true,
  target: 'es2020',
});

// A real run, so that the saved bytecode covers the functions that a run needs.
const saveBytecode = `const { start, CODE_CACHE } = require('./dist/start.cjs');
  const script = start();
  process.on('exit', () => require('node:fs').writeFileSync(CODE_CACHE, script.createCachedData()));`;
execFileSync(process.execPath, ['-e', saveBytecode, 'decode', 'samples/traffic.pcap', 'samples/traffic.ast'], {
  stdio: 'ignore',
});

if (!process.argv.includes('--no-types')) {
  execFileSync(
    process.execPath,
    [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'tsconfig.types.json'],
    { stdio: 'inherit' },
  );
}
