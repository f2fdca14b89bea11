import { Decompressor } from '../capture/io/gzip.js';
import { PAUSE, withPauses } from '../capture/io/pauses.js';
import type { Framing } from './framing/framing.js';

/** Feeds an input to an analyser, or its first half, and yields after each step, so that the caller can write, wait or stop. */
export async function* readInput(
  framing: Framing,
  chunks: AsyncIterable<Uint8Array>,
  mayPause: boolean,
): AsyncGenerator<void> {
  const decompressor = new Decompressor();
  const plain = decompressor.read(chunks);
  for await (const chunk of mayPause ? withPauses(plain) : plain) {
    if (chunk === PAUSE) framing.release();
    else framing.push(chunk);
    yield;
  }
  framing.end(decompressor.fault);
  if (decompressor.isGzip) framing.tally.format = `${framing.tally.format} in gzip`.trim();
  yield;
}
