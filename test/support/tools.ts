import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** The path of a program that some tests need. Without it they are skipped aloud, or fail under REQUIRE_TOOLS. */
export function findTool(name, tests) {
  const path = spawnSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).stdout.trim();
  if (!path && process.env.REQUIRE_TOOLS) throw new Error(`${name} is required`);
  if (!path) process.stderr.write(`Skipped ${tests}: ${name} is not installed.\n`);
  return path;
}

/** Gives paths in a folder that is removed after the file's tests. With contents, it writes the file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'asterix021-test-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, contents?) => {
    const path = join(folder, name);
    if (contents !== undefined) writeFileSync(path, contents);
    return path;
  };
}
