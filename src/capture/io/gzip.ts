import type { Gunzip } from 'node:zlib';
import type { CaptureProblem } from '../payload.js';

/** Deflate expands at most about a thousandfold, so this bounds what one step can hold. */
const STEP_BYTES = 16 * 1024;

class Inflater {
  error: NodeJS.ErrnoException | undefined;
  private output: Uint8Array[] = [];
  private done: () => void = () => {};

  constructor(private readonly stream: Gunzip) {
    stream.on('data', (chunk: Uint8Array) => this.output.push(chunk));
    stream.on('error', (error) => {
      this.error = error;
    });
    stream.on('close', () => this.done());
  }

  /** Gives what `input` inflates to; with no input, what the end of the data does. */
  async inflate(input?: Uint8Array): Promise<Uint8Array[]> {
    await new Promise<void>((resolve) => {
      this.done = resolve;
      if (this.stream.closed) resolve();
      else if (input) this.stream.write(input, (error) => error ?? resolve());
      else this.stream.end();
    });
    return this.output.splice(0);
  }

  close(): void {
    this.stream.destroy();
  }
}

/** Passes chunks on, inflated if they are gzip. After the last, `problem` says whether that was cut or corrupt. */
export class Decompressor {
  problem: CaptureProblem | undefined;
  isGzip = false;

  async *read(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const iterator = chunks[Symbol.asyncIterator]();
    try {
      let head: Uint8Array = new Uint8Array(0);
      let ended = false;
      while (head.length < 3 && !ended) {
        const { value, done = false } = await iterator.next();
        ended = done;
        if (!done) head = head.length > 0 ? Buffer.concat([head, value]) : value;
      }
      const all = (async function* (): AsyncGenerator<Uint8Array> {
        yield head;
        if (!ended) yield* { [Symbol.asyncIterator]: () => iterator };
      })();
      this.isGzip = head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;
      yield* this.isGzip ? this.inflate(all) : all;
    } finally {
      await iterator.return?.();
    }
  }

  /**
   * zlib drops the output of the step in which it meets an error. So a second inflater stays one step behind,
   * and goes through that step byte by byte.
   */
  private async *inflate(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const { createGunzip } = await import('node:zlib');
    const [leader, follower] = [0, 1].map(() => new Inflater(createGunzip({ chunkSize: 256 * 1024 })));
    let following: Promise<unknown> = Promise.resolve();
    try {
      for await (const chunk of chunks) {
        for (let start = 0; start < chunk.length; start += STEP_BYTES) {
          const step = chunk.subarray(start, start + STEP_BYTES);
          const output = await leader.inflate(step);
          await following;
          if (leader.error) {
            for (let index = 0; index < step.length && !follower.error; index++)
              yield* await follower.inflate(step.subarray(index, index + 1));
            this.problem = { code: 'capture-corrupt', message: `the gzip data is corrupt (${leader.error.message})` };
            return;
          }
          following = follower.inflate(step);
          yield* output;
        }
      }
      yield* await leader.inflate();
      if (leader.error) this.problem = { code: 'capture-truncated', message: 'the gzip data is cut short' };
    } finally {
      await following;
      leader.close();
      follower.close();
    }
  }
}
