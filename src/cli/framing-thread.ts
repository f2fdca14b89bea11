/** Has another thread read a large file and find its blocks, which is about half the work of `check`. */
import { on } from 'node:events';
import type { Analyser } from '../analysis/analyser.js';
import type { FramingOptions, FramingSummary } from '../analysis/framing/framing.js';
import { type Parcel, ParcelOpener } from '../analysis/framing/parcel.js';
import { InputError } from '../capture/payload.js';
import type { Step } from './run.js';
import { startWorker } from './threads.js';

export interface FramingOrder {
  input: string;
  options: FramingOptions;
  /** Counts the parcels that have been opened, so that the worker does not run far ahead. */
  opened: Int32Array;
}

export interface Delivery extends Step {
  parcel: Parcel;
  /** Comes with the last parcel. */
  summary: FramingSummary | undefined;
}

export async function* stepsFromThread(
  analyser: Analyser,
  input: string,
  options: FramingOptions,
): AsyncGenerator<Step> {
  const opened = new Int32Array(new SharedArrayBuffer(4));
  const workerData: FramingOrder = { input, options, opened };
  const worker = startWorker('framing-worker', workerData);
  const opener = new ParcelOpener(analyser.chooser);
  try {
    for await (const [delivery] of on(worker, 'message') as AsyncIterable<[Delivery | string]>) {
      if (typeof delivery === 'string') throw new InputError(delivery);
      opener.open(delivery.parcel);
      Atomics.add(opened, 0, 1);
      Atomics.notify(opened, 0);
      if (delivery.summary) analyser.chooser.release();
      yield delivery;
      if (delivery.summary) return;
    }
  } finally {
    worker.terminate();
  }
}
