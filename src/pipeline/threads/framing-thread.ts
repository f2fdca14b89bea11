/** Has another thread read a large file and find its blocks, which is about half the work of `check`. */

import { on } from 'node:events';
import { InputError } from '../../capture/errors.js';
import type { FramingOptions, FramingSummary } from '../../framing/framing.js';
import type { Analyser } from '../analyser.js';
import type { Step } from '../read-input.js';
import type { Delivery, FramingOrder } from './framing-messages.js';
import { ParcelOpener } from './parcel.js';
import { startWorker } from './start-worker.js';

export async function* stepsFromThread(
  analyser: Analyser,
  input: string,
  options: FramingOptions,
): AsyncGenerator<Step> {
  const opened = new Int32Array(new SharedArrayBuffer(4));
  const workerData: FramingOrder = { input, options, opened };
  const worker = startWorker('framing-worker', workerData);
  const opener = new ParcelOpener(analyser.chooser);
  const asterixFlows: FramingSummary['asterixFlows'] = [];
  try {
    for await (const [delivery] of on(worker, 'message') as AsyncIterable<[Delivery | string]>) {
      if (typeof delivery === 'string') throw new InputError(delivery);
      opener.open(delivery.parcel);
      Atomics.add(opened, 0, 1);
      Atomics.notify(opened, 0);
      if (delivery.isLast) analyser.chooser.release();
      asterixFlows.push(...delivery.summary.asterixFlows);
      yield { bytesRead: delivery.bytesRead, summary: { ...delivery.summary, asterixFlows } };
      if (delivery.isLast) return;
    }
  } finally {
    worker.terminate();
  }
}
