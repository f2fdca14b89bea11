/** Has another thread read a large file and find its blocks, which is about half the work of `check`. */

import { on } from 'node:events';
import { InputError } from '../../capture/errors.js';
import type { FramingOptions } from '../../framing/framing.js';
import type { Analyser } from '../analyser.js';
import type { Step } from '../read-input.js';
import { type Delivery, type FramingOrder, SLOT } from './framing-messages.js';
import { ParcelOpener } from './parcel.js';
import { startWorker } from './start-worker.js';

const PARCELS_AHEAD = 8;

export async function* stepsFromThread(
  analyser: Analyser,
  input: string,
  options: FramingOptions,
): AsyncGenerator<Step> {
  const slots = new Int32Array(new SharedArrayBuffer(4 * PARCELS_AHEAD));
  let slot = 0;
  const workerData: FramingOrder = { input, options, slots };
  const worker = startWorker('framing-worker', workerData);
  const opener = new ParcelOpener(analyser.chooser);
  try {
    for await (const [delivery] of on(worker, 'message') as AsyncIterable<[Delivery | string]>) {
      if (typeof delivery === 'string') throw new InputError(delivery);
      opener.open(delivery.parcel);
      Atomics.store(slots, slot, analyser.tryToFreeBytes() ? SLOT.spent : SLOT.kept);
      Atomics.notify(slots, slot);
      slot = (slot + 1) % PARCELS_AHEAD;
      if (delivery.summary) analyser.chooser.release();
      yield delivery;
      if (delivery.summary) return;
    }
  } finally {
    worker.terminate();
  }
}
