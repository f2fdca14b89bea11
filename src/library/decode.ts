/** Decodes whole inputs, in any format. */

import { INPUT_FORMATS, type InputFormat } from '../capture/formats/detect.js';
import { Analyser } from '../pipeline/analyser.js';
import { readInput } from '../pipeline/read-input.js';
import type { FindingSink } from '../records/findings.js';
import type { Line } from '../records/line.js';
import { sinkInto } from '../render/line-object.js';
import {
  type Bytes,
  bytesOfArgument,
  checkOptions,
  isBytes,
  kindOf,
  type OptionRules,
  READING_RULES,
} from './arguments.js';
import type { DatagramOptions } from './datagram-decoder.js';

export interface DecodeOptions extends DatagramOptions {
  /** By default it is found from the content. */
  inputFormat?: InputFormat;
}

/** A whole input, or its chunks as they arrive. */
export type Input = Bytes | AsyncIterable<Bytes> | Iterable<Bytes>;

export const DECODE_RULES = { ...READING_RULES, inputFormat: INPUT_FORMATS } satisfies OptionRules;

/** A larger chunk is cut, so that its lines do not all wait in memory. */
const CHUNK_BYTES = 256 * 1024;

/**
 * Decodes a whole input in any uncompressed format. Problems in the data come back as lines with `problems`.
 * @throws {InputError} if the bytes are an archive or compressed; `decodeStream` reads gzip.
 */
export function decode(input: Bytes, options: DecodeOptions = {}): Line[] {
  checkOptions(options, DECODE_RULES);
  const lines: Line[] = [];
  const analyser = analyserFor(sinkInto(lines), options);
  analyser.push(bytesOfArgument(input));
  analyser.end();
  return lines;
}

/** Decodes an input as it arrives, such as a file stream, gzip included, in bounded memory. */
export async function* decodeStream(input: Input, options: DecodeOptions = {}): AsyncGenerator<Line> {
  checkOptions(options, DECODE_RULES);
  const lines: Line[] = [];
  for await (const _ of readInput(analyserFor(sinkInto(lines), options), chunksOf(input), true))
    for (const line of lines.splice(0)) yield line;
}

export function analyserFor(sink: FindingSink, { edition = 'auto', ref, inputFormat }: DecodeOptions): Analyser {
  return new Analyser(sink, { edition: edition === 'auto' ? undefined : edition, ref, inputFormat });
}

/** Copies, as chunks are held for look-ahead, and the caller may reuse its buffer. */
export async function* chunksOf(input: Input): AsyncGenerator<Uint8Array> {
  const isIterable = typeof input === 'object' && input && (Symbol.asyncIterator in input || Symbol.iterator in input);
  if (!isIterable && !isBytes(input)) {
    const advice = typeof input === 'string' ? '; for a file pass createReadStream(path)' : '';
    throw new TypeError(`expected bytes or a stream of them, but got ${kindOf(input)}${advice}`);
  }
  for await (const chunk of isBytes(input) ? [input] : input) {
    if (typeof chunk === 'string')
      throw new TypeError('expected chunks of bytes; do not set an encoding on the stream');
    const bytes = bytesOfArgument(chunk);
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.slice(start, start + CHUNK_BYTES);
  }
}
