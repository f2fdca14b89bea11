import { closeSync, constants, createReadStream, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { InputError, OutputError, reasonOf } from '../errors.js';

const CHUNK_BYTES = 256 * 1024;

export const STANDARD_INPUT = '-';
export const [STDIN, STDOUT, STDERR] = [0, 1, 2];

export interface ChunkSource {
  chunks: AsyncIterable<Uint8Array>;
  /** Whether chunks come at a pace of their own, as from a pipe. */
  mayPause: boolean;
  bytesRead: number;
  close(): void;
}

export function sourceOf(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  mayPause = false,
  close = (): void => {},
): ChunkSource {
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      source.bytesRead += chunk.length;
      yield chunk;
    }
  }
  const source = { chunks: counted(), mayPause, bytesRead: 0, close };
  return source;
}

/** NaN for a pipe, and 0 for what is not there. */
export function sizeOf(name: string): number {
  try {
    const stats = name === STANDARD_INPUT ? fstatSync(STDIN) : statSync(name);
    return stats.isFile() ? stats.size : Number.NaN;
  } catch {
    return 0;
  }
}

/** `chunkBytes` is for a file. A pipe gives what it has. */
export async function openSource(name: string, chunkBytes = CHUNK_BYTES): Promise<ChunkSource> {
  try {
    const descriptor = name === STANDARD_INPUT ? STDIN : openFile(name);
    const stats = fstatSync(descriptor);
    const close = (): void => (descriptor === STDIN ? undefined : closeSync(descriptor));
    if (stats.isDirectory()) {
      close();
      throw new Error('this is a directory');
    }
    if (stats.isFile()) return sourceOf(fileChunks(descriptor, chunkBytes), false, close);
    const stream = await openStream(descriptor, stats.isFIFO());
    return sourceOf(streamChunks(stream), true, () => stream.destroy());
  } catch (error) {
    throw new InputError(reasonOf(error));
  }
}

/** Opening a named pipe would block until it has a writer, and Ctrl-C would go unheard. */
function openFile(name: string): number {
  const waitsForWriter = process.platform === 'linux' && statSync(name).isFIFO();
  return openSync(name, constants.O_RDONLY | (waitsForWriter ? constants.O_NONBLOCK : 0));
}

/** A blocking read of a pipe could not be given up, so pipes are read through the event loop. */
async function openStream(fd: number, isPipe: boolean): Promise<Readable> {
  if (fd === STDIN) return process.stdin;
  if (!isPipe) return createReadStream('', { fd });
  const { Socket } = await import('node:net');
  return new Socket({ fd, readable: true, writable: false });
}

async function* streamChunks(stream: Readable): AsyncGenerator<Uint8Array> {
  try {
    yield* stream;
  } catch (error) {
    // Closing the source is how a run is stopped early.
    if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw new InputError(reasonOf(error));
  }
}

function* fileChunks(descriptor: number, chunkBytes: number): Generator<Uint8Array> {
  for (;;) {
    const chunk = Buffer.allocUnsafeSlow(chunkBytes);
    let length: number;
    try {
      length = readSync(descriptor, chunk);
    } catch (error) {
      // On Windows a pipe can pass for a file, and ends with this error.
      if ((error as NodeJS.ErrnoException).code === 'EOF') return;
      throw new InputError(reasonOf(error));
    }
    if (length === 0) return;
    yield chunk.subarray(0, length);
  }
}

export function openForWriting(path: string, name = path, flags = 'w', mode?: number): number {
  try {
    return openSync(path, flags, mode);
  } catch (error) {
    throw new OutputError(`cannot write ${name}: ${reasonOf(error)}`);
  }
}
