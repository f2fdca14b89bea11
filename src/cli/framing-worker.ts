/** A thread that reads a file and finds its blocks, for framing-thread.ts. */
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Framing } from '../analysis/framing/framing.js';
import { ParcelPacker } from '../analysis/framing/parcel.js';
import { readInput } from '../analysis/read-input.js';
import { openSource } from '../capture/io/files.js';
import { InputError } from '../capture/payload.js';
import type { Delivery, FramingOrder } from './framing-thread.js';

const PARCELS_AHEAD = 16;

async function frame(port: MessagePort, { input, options, opened }: FramingOrder): Promise<void> {
  const packer = new ParcelPacker();
  const framing = new Framing(packer, options);
  const source = await openSource(input);
  let sent = 0;
  for await (const _ of readInput(framing, source.chunks, false)) {
    const parcel = packer.take();
    const delivery: Delivery = {
      parcel,
      bytesRead: source.bytesRead,
      summary: framing.isEnded ? framing.framingSummary() : undefined,
    };
    port.postMessage(delivery, [parcel.bytes.buffer, parcel.rows.buffer]);
    sent++;
    while (sent - Atomics.load(opened, 0) >= PARCELS_AHEAD) Atomics.wait(opened, 0, sent - PARCELS_AHEAD);
  }
  source.close();
}

frame(parentPort as MessagePort, workerData).catch((error: unknown) => {
  if (!(error instanceof InputError)) throw error;
  parentPort?.postMessage(error.message);
});
