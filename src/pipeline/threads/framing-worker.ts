/** A thread that reads a file and finds its blocks, for framing-thread.ts. */

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../capture/errors.js';
import { openSource } from '../../capture/io/files.js';
import { Framing } from '../../framing/framing.js';
import { readInput } from '../read-input.js';
import { type Delivery, type FramingOrder, SLOT } from './framing-messages.js';
import { type Parcel, ParcelPacker } from './parcel.js';

async function frame(port: MessagePort, { input, options, slots }: FramingOrder): Promise<void> {
  const packer = new ParcelPacker();
  const framing = new Framing(packer, options);
  const source = await openSource(input);
  const sent: Parcel[] = [];
  let slot = 0;
  for await (const _ of readInput(framing, source.chunks, false)) {
    Atomics.wait(slots, slot, SLOT.unopened);
    const parcel = packer.take(Atomics.exchange(slots, slot, SLOT.unopened) === SLOT.spent ? sent[slot] : undefined);
    sent[slot] = parcel;
    slot = (slot + 1) % slots.length;
    const delivery: Delivery = {
      parcel,
      bytesRead: source.bytesRead,
      summary: framing.isEnded ? framing.summary() : undefined,
    };
    port.postMessage(delivery);
  }
  source.close();
}

frame(parentPort as MessagePort, workerData).catch((error: unknown) => {
  if (!(error instanceof InputError)) throw error;
  parentPort?.postMessage(error.message);
});
