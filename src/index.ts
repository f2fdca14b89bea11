/** The library. All that is exported here is a promise to users. */

import { INPUT_FORMATS, type InputFormat } from './capture/formats/detect.js';
import { EDITIONS, type Edition, REF_EDITIONS, type RefEdition } from './codec/editions.js';
import { LineEncoder } from './codec/line-encoder.js';
import { Analyser } from './pipeline/analyser.js';
import { readInput } from './pipeline/read-input.js';
import type { Line, RecordLine } from './records/line.js';
import { damageObject, recordObject } from './render/line-object.js';

export { InputError } from './capture/errors.js';
export type { Edition, Items0, Items2, RefEdition } from './codec/editions.js';
export { EncodeError } from './codec/encoder.js';
export type { ProblemCode } from './codec/problems.js';
export type { DamageLine, Line, LineProblem, RecordLine } from './records/line.js';

export interface DecodeOptions {
  /** By default it is found for each data source. */
  edition?: Edition | 'auto';
  /** The edition of the Reserved Expansion Field. The default is 1.5. */
  ref?: RefEdition;
  /** By default it is found from the content. */
  inputFormat?: InputFormat;
}

export interface EncodeOptions {
  /** For records that name no edition. The default is 2.7. */
  edition?: Edition;
  /** By default RE may have the keys of either REF edition. */
  ref?: RefEdition;
}

/** A decoded line, or just the parts of one that encoding reads. */
export type Encodable = Line | { items: RecordLine['items']; edition?: Edition; block?: number };

/**
 * Decodes a whole input in any uncompressed format. Problems in the data come back as lines with `problems`.
 * @throws {InputError} if the bytes are an archive or compressed; `decodeStream` reads gzip.
 */
export function decode(input: Uint8Array, options: DecodeOptions = {}): Line[] {
  const lines: Line[] = [];
  const analyser = analyserInto(lines, options);
  analyser.push(input);
  analyser.end();
  return lines;
}

/** Decodes an input as it arrives, such as a file stream, gzip included, in bounded memory. */
export async function* decodeStream(
  input: AsyncIterable<Uint8Array>,
  options: DecodeOptions = {},
): AsyncGenerator<Line> {
  const lines: Line[] = [];
  for await (const _ of readInput(analyserInto(lines, options), copies(input), true))
    for (const line of lines.splice(0)) yield line;
}

/**
 * Encodes records as raw data blocks. Neighbours with the same `block` share one.
 * @throws {EncodeError} for an unknown key, a wrong type or a value that does not fit.
 */
export function encode(records: Iterable<Encodable>, options: EncodeOptions = {}): Uint8Array {
  checkChoice('edition', options.edition, EDITIONS);
  checkChoice('ref', options.ref, REF_EDITIONS);
  const blocks: Uint8Array[] = [];
  const encoder = new LineEncoder(options, (block) => blocks.push(block));
  for (const record of records) encoder.add(record);
  encoder.flush();
  return new Uint8Array(Buffer.concat(blocks));
}

function analyserInto(lines: Line[], { edition = 'auto', ref, inputFormat }: DecodeOptions): Analyser {
  checkChoice('edition', edition, ['auto', ...EDITIONS]);
  checkChoice('ref', ref, REF_EDITIONS);
  checkChoice('inputFormat', inputFormat, INPUT_FORMATS);
  return new Analyser(
    {
      record: (record) => lines.push(recordObject(record)),
      damage: (damage) => lines.push(damageObject(damage)),
    },
    { edition: edition === 'auto' ? undefined : edition, ref, inputFormat },
  );
}

function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value))
    throw new RangeError(`${option} is ${JSON.stringify(value)}; expected one of the strings ${choices.join(', ')}`);
}

/** Chunks are held for look-ahead, and the caller may reuse its buffer. */
async function* copies(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    if (!(chunk instanceof Uint8Array))
      throw new TypeError('expected chunks of bytes; do not set an encoding on the stream');
    yield new Uint8Array(chunk);
  }
}
