/** Runs command lines in a process that stays. A thread talks to it, so that the tests can wait synchronously. */

import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';

let keeper: ReturnType<typeof startKeeper> | undefined;

function startKeeper() {
  const { port1: port, port2 } = new MessageChannel();
  const hasAnswered = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { port: port2, hasAnswered };
  new Worker(new URL('./keeper.mjs', import.meta.url), { workerData, transferList: [port2], execArgv: [] }).unref();
  return { port, hasAnswered };
}

/** As with `spawnSync`, a run that is killed for taking too long has the status null. */
export function runInSharedProcess({ words, cwd, env }, timeout) {
  keeper ??= startKeeper();
  const { port, hasAnswered } = keeper;
  Atomics.store(hasAnswered, 0, 0);
  port.postMessage({ words, cwd, env, timeout });
  if (Atomics.wait(hasAnswered, 0, 0, 2 * timeout) === 'timed-out') {
    keeper = undefined;
    throw new Error('the thread that keeps the shared process does not answer');
  }
  const { status, stdout, stderr } = receiveMessageOnPort(port).message;
  return { status, stdout: Buffer.from(stdout), stderr: Buffer.from(stderr) };
}
