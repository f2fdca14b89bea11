import { Decompressor } from '../capture/io/gzip.js';
import { PAUSE, withPauses } from '../capture/io/pauses.js';
import type { FramingSummary, InputReader } from '../framing/framing.js';

/** How far the reading of an input has come. */
export interface Step {
  bytesRead: number;
  /** From another thread that did the framing. */
  summary?: FramingSummary;
}

/** Feeds an input to a reader, and yields after each step, so that the caller can write, wait or stop. */
export async function* readInput(
  reader: InputReader,
  chunks: AsyncIterable<Uint8Array>,
  mayPause: boolean,
): AsyncGenerator<void> {
  const decompressor = new Decompressor((bytes) => reader.skipAfterGzip(bytes));
  const plain = decompressor.read(chunks);
  for await (const chunk of mayPause ? withPauses(plain) : plain) {
    if (chunk === PAUSE) reader.release();
    else reader.push(chunk);
    yield;
  }
  reader.end(decompressor.problem);
  if (decompressor.isGzip) reader.tally.format = `${reader.tally.format} in gzip`.trim();
  yield;
}
