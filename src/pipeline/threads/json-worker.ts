/** A thread that renders batches for json-lines.ts, and answers each with the length of its text. */

import { parentPort, workerData } from 'node:worker_threads';
import { Batch } from '../../render/json/batch.js';
import { BatchWriter } from '../../render/json/batch-writer.js';
import type { WorkOrder } from './json-lines.js';

const writer = new BatchWriter(workerData);
const batches: Batch[] = [];

parentPort?.on('message', ({ id, memory, count }: WorkOrder) => {
  batches[id] ??= new Batch(memory);
  parentPort?.postMessage(writer.write(batches[id], count));
});
parentPort?.postMessage('ready');
