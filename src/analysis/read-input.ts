import { Decompressor } from '../capture/io/gzip.js';
import { PAUSE, withPauses } from '../capture/io/pauses.js';
import type { Analyser } from './analyser.js';

/** Feeds an input to an analyser, and yields after each step, so that the caller can write, wait or stop. */
export async function* readInput(
  analyser: Analyser,
  chunks: AsyncIterable<Uint8Array>,
  mayPause: boolean,
): AsyncGenerator<void> {
  const decompressor = new Decompressor();
  const plain = decompressor.read(chunks);
  for await (const chunk of mayPause ? withPauses(plain) : plain) {
    if (chunk === PAUSE) analyser.release();
    else analyser.push(chunk);
    yield;
  }
  analyser.end(decompressor.fault);
  if (decompressor.isGzip) analyser.tally.format = `${analyser.tally.format} in gzip`.trim();
  yield;
}
