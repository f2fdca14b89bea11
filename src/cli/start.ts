/** Runs the bundled CLI with the bytecode that the build saved. Under another Node, V8 ignores that and compiles. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

export const CODE_CACHE = join(__dirname, 'core.cache');

export function start(): Script {
  const filename = join(__dirname, 'core.cjs');
  const cachedData = existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined;
  const script = new Script(`(function(exports,require,__dirname){${readFileSync(filename, 'latin1')}\n})`, {
    filename,
    cachedData,
  });
  const core = { exports: {} as typeof import('./main.js'), loaded: true };
  // The other commands' files require this one, and must get the same instance.
  require.cache[filename] = core as NodeJS.Module;
  script.runInThisContext()(core.exports, require, __dirname);
  core.exports.main();
  return script;
}
