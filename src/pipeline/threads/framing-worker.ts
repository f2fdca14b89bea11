/** A thread that reads a file and finds its blocks, for framing-thread.ts. */

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../capture/errors.js';
import { openSource } from '../../capture/io/files.js';
import { Framing } from '../../framing/framing.js';
import { readInput } from '../read-input.js';
import type { Delivery, FramingOrder } from './framing-messages.js';
import { type Parcel, ParcelPacker } from './parcel.js';

const PARCELS_AHEAD = 8;

async function frame(port: MessagePort, { input, options, opened }: FramingOrder): Promise<void> {
  const packer = new ParcelPacker();
  const framing = new Framing(packer, options);
  const source = await openSource(input);
  const sent: Parcel[] = [];
  let [count, flows] = [0, 0];
  for await (const _ of readInput(framing, source.chunks, false)) {
    // Once the oldest parcel has been opened, its memory serves for the next.
    while (Atomics.load(opened, 0) === count - PARCELS_AHEAD) Atomics.wait(opened, 0, count - PARCELS_AHEAD);
    const parcel = packer.take(count++ >= PARCELS_AHEAD ? sent.shift() : undefined);
    sent.push(parcel);
    const delivery: Delivery = {
      parcel,
      bytesRead: source.bytesRead,
      summary: framing.summary(flows),
      isLast: framing.isEnded,
    };
    flows += delivery.summary.asterixFlows.length;
    port.postMessage(delivery);
  }
  source.close();
}

frame(parentPort as MessagePort, workerData).catch((error: unknown) => {
  if (!(error instanceof InputError)) throw error;
  parentPort?.postMessage(error.message);
});
