// npm runs this after an install in the checkout, before packing, and in the clone that a git URL gives.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

// With `npm install -g git+…`, npm hands -g on to its own install in the clone. That one leaves out the build tools,
// and links the clone, which is about to be deleted, to where the package is to go.
if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === 'true') {
  const installed = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'asterix021');
  if (existsSync(installed) && lstatSync(installed).isSymbolicLink() && realpathSync(installed) === realpathSync('.')) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
if (!existsSync('node_modules/rollup')) run('npm ci --global=false --prefix . --include=dev --ignore-scripts');
run('npm run build');
