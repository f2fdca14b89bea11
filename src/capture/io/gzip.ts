import type { Gunzip } from 'node:zlib';
import type { CaptureProblem } from '../payload.js';

/** Deflate expands at most about a thousandfold, so this bounds what one step can hold. */
const STEP_BYTES = 16 * 1024;

const MAGIC = Buffer.of(0x1f, 0x8b, 8);

/** How many of the last bytes may be the start of a magic number that the next chunk completes. */
function startOfMagicAtEnd(bytes: Uint8Array): number {
  return [2, 1].find((count) => MAGIC.subarray(0, count).equals(bytes.subarray(-count))) ?? 0;
}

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

  /** The input that it has taken. It takes none after the end of a member, if zeros follow. */
  get bytesTaken(): number {
    return this.stream.bytesWritten;
  }

  close(): void {
    this.stream.destroy();
  }
}

/** Passes chunks on, inflated if they are gzip. After the last, `problem` says whether that was cut or corrupt. */
export class Decompressor {
  problem: CaptureProblem | undefined;
  isGzip = false;

  /** `onSkipped` gets the bytes between and after gzip members. */
  constructor(private readonly onSkipped: (bytes: Uint8Array) => void) {}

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
      this.isGzip = MAGIC.equals(head.subarray(0, MAGIC.length));
      yield* this.isGzip ? this.inflate(all) : all;
    } finally {
      await iterator.return?.();
    }
  }

  private async *inflate(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const { createGunzip } = await import('node:zlib');
    let members: Members | undefined;
    /** Bytes that are no gzip data, or too few to tell. */
    let rest: Uint8Array = new Uint8Array(0);
    try {
      for await (const chunk of chunks) {
        rest = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
        while (members ? rest.length > 0 : rest.length >= MAGIC.length) {
          if (!members) {
            // Tapes and block devices pad a member with zeros, and another may follow.
            const next = this.problem ? -1 : Buffer.from(rest.buffer, rest.byteOffset, rest.length).indexOf(MAGIC);
            const skipped = next < 0 ? rest.length - startOfMagicAtEnd(rest) : next;
            if (skipped > 0) this.onSkipped(rest.subarray(0, skipped));
            rest = rest.subarray(skipped);
            if (next < 0) break;
            members = new Members(() => createGunzip({ chunkSize: 256 * 1024 }));
          }
          rest = rest.subarray(yield* members.step(rest.subarray(0, STEP_BYTES)));
          if (!members.isOver) continue;
          this.problem = members.problem;
          await members.close();
          members = undefined;
        }
      }
      if (rest.length > 0) this.onSkipped(rest);
      if (members) this.problem = yield* members.end();
    } finally {
      await members?.close();
    }
  }
}

/**
 * Inflates gzip members that follow one another directly. zlib drops the output of the step in which it meets an
 * error. So a second inflater stays one step behind, and goes through that step byte by byte.
 */
class Members {
  isOver = false;
  problem: CaptureProblem | undefined;
  private readonly leader: Inflater;
  private readonly follower: Inflater;
  private following: Promise<unknown> = Promise.resolve();

  constructor(create: () => Gunzip) {
    this.leader = new Inflater(create());
    this.follower = new Inflater(create());
  }

  /** Yields what `input` inflates to, and returns how much of it was gzip data. */
  async *step(input: Uint8Array): AsyncGenerator<Uint8Array, number> {
    const { leader, follower } = this;
    const before = leader.bytesTaken;
    const output = await leader.inflate(input);
    await this.following;
    if (leader.error) return yield* this.stepToError(input, leader.error);
    const taken = leader.bytesTaken - before;
    this.isOver = taken < input.length;
    if (!this.isOver) this.following = follower.inflate(input);
    yield* output;
    return taken;
  }

  async *end(): AsyncGenerator<Uint8Array, CaptureProblem | undefined> {
    yield* await this.leader.inflate();
    return this.leader.error && { code: 'capture-truncated', message: 'the gzip data is cut short' };
  }

  async close(): Promise<void> {
    await this.following;
    this.leader.close();
    this.follower.close();
  }

  private async *stepToError(input: Uint8Array, error: Error): AsyncGenerator<Uint8Array, number> {
    let taken = 0;
    for (; taken < input.length && !this.follower.error; taken++)
      yield* await this.follower.inflate(input.subarray(taken, taken + 1));
    this.isOver = true;
    // zlib takes whatever follows a member for another, and gives up after the two bytes of its magic number.
    if (error.message === 'incorrect header check') return Math.max(0, taken - 2);
    this.problem = { code: 'capture-corrupt', message: `the gzip data is corrupt (${error.message})` };
    return taken;
  }
}
