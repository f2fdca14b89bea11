/** Starts the shared process, and a new one whenever it has died, and collects what each run prints. */

import { fork } from 'node:child_process';
import { fstatSync, ftruncateSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { workerData } from 'node:worker_threads';

const { port, hasAnswered } = workerData;

// Files, unlike pipes, are known to hold all that a run printed once it has ended. They need no name.
const folder = mkdtempSync(join(tmpdir(), 'asterix021-test-'));
const [stdout, stderr] = ['stdout', 'stderr'].map((name) => openSync(join(folder, name), 'a+'));
rmSync(folder, { recursive: true });

function takeContents(descriptor) {
  const bytes = new Uint8Array(fstatSync(descriptor).size);
  readSync(descriptor, bytes, 0, bytes.length, 0);
  ftruncateSync(descriptor);
  return bytes;
}

let child;
/** Set while a run is under way. */
let killer;

function answer(status) {
  clearTimeout(killer);
  killer = undefined;
  port.postMessage({ status, stdout: takeContents(stdout), stderr: takeContents(stderr) });
  Atomics.store(hasAnswered, 0, 1);
  Atomics.notify(hasAnswered, 0);
}

function startProcess(env) {
  const stdio = ['ignore', stdout, stderr, 'ipc'];
  return fork(new URL('./runner.cjs', import.meta.url), { env, stdio, execArgv: [] })
    .on('message', answer)
    .on('exit', (status) => {
      child = undefined;
      if (killer) answer(status);
    });
}

port.on('message', ({ words, cwd, env, timeout }) => {
  child ??= startProcess(env);
  killer = setTimeout(() => child.kill('SIGKILL'), timeout);
  child.send({ words, cwd });
});
