import { Worker } from 'node:worker_threads';

/** The build puts each worker's file beside the one that this code ends up in. */
export function startWorker(name: 'framing-worker' | 'json-worker', workerData: unknown): Worker {
  // Without its own streams, a worker would make this thread set up process.stdout.
  return new Worker(new URL(`./${name}.cjs`, import.meta.url), { workerData, stdout: true, stderr: true });
}
