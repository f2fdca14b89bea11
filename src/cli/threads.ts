import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';

export function startWorker(name: 'framing-worker' | 'json-worker', workerData: unknown): Worker {
  // Without its own streams, a worker would make this thread set up process.stdout.
  const worker = new Worker(join(__dirname, `${name}.cjs`), { workerData, stdout: true, stderr: true });
  // With the cores busy, the collector would wait for its helper threads longer than it works. The flag is set
  // once the worker is up, because it makes V8 refuse the bytecode that Node starts from.
  worker.once('message', () => setFlagsFromString('--no-parallel-scavenge'));
  return worker;
}
