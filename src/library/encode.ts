import type { Edition } from '../codec/editions.js';
import { type EncodeOptions, LineEncoder } from '../codec/line-encoder.js';
import type { Line, RecordLine, ServiceLine } from '../records/line.js';
import { LINE_KEY_NAMES } from '../records/line-keys.js';
import { checkOptions, kindOf, LAYOUT_RULES } from './arguments.js';

/** A decoded line, or just the parts of one that encoding reads. */
export type Encodable =
  | Line
  | (Pick<ServiceLine, 'type' | 'category' | 'items'> & { block?: number })
  | { items: RecordLine['items']; edition?: Edition; block?: number };

/**
 * Encodes records as raw data blocks. Neighbours with the same `block` share one.
 * @throws {EncodeError} for an unknown key, a wrong type or a value that does not fit.
 */
export function encode(records: Iterable<Encodable>, options: EncodeOptions = {}): Uint8Array {
  checkOptions(options, LAYOUT_RULES);
  if (typeof records !== 'object' || typeof records?.[Symbol.iterator] !== 'function')
    throw new TypeError(`expected an array of lines, but got ${kindOf(records)}`);
  const blocks: Uint8Array[] = [];
  const encoder = new LineEncoder(LINE_KEY_NAMES, options, (block) => blocks.push(block));
  for (const record of records) encoder.add(record);
  encoder.flush();
  const bytes = new Uint8Array(blocks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const block of blocks) {
    bytes.set(block, at);
    at += block.length;
  }
  return bytes;
}
