import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import type { Plugin } from 'rollup';

const LICENCE = `/*! commander\n${readFileSync('node_modules/commander/LICENSE', 'utf8')}*/`;

/** commander needs child_process only for commands in other executables, and loading it costs a tenth of our start. */
const LAZY_CHILD_PROCESS = `{ get spawn() { return require('node:child_process').spawn; } }`;

/** Puts commander into the CLI's own file, where the saved bytecode covers it. */
export const bundledCommander: Plugin = {
  name: 'bundled-commander',
  resolveId: (source) => (source === 'commander' ? source : null),
  async load(id) {
    if (id !== 'commander') return null;
    const { outputFiles } = await build({
      entryPoints: ['node_modules/commander/esm.mjs'],
      bundle: true,
      write: false,
      format: 'esm',
      platform: 'node',
    });
    return outputFiles[0].text.replace('__require("node:child_process")', LAZY_CHILD_PROCESS);
  },
  banner: ({ moduleIds }) => (moduleIds.includes('commander') ? LICENCE : ''),
};
