import { type Edition, resolveEdition } from '../../codec/editions.js';
import { BLOCK_HEADER_BYTES, CATEGORY, sourceOfRecord } from '../../codec/structure.js';
import type { Block } from '../../framing/block.js';

export const VERSION_CATEGORY = 247;

/** The presence bits and sizes of the items in front of I247/550: source, service and time. */
const LEADING_ITEMS = [
  [0x80, 2],
  [0x40, 1],
  [0x20, 3],
];
const VERSIONS = 0x10;

/** The CAT021 edition that the first record of a CAT247 block declares, and for which source. */
export function declaredEdition({ bytes, start, end }: Block): [source: number, edition: Edition] | undefined {
  const record = start + BLOCK_HEADER_BYTES;
  const fspec = bytes[record];
  if (!(fspec & VERSIONS) || fspec & 1) return undefined;
  const count = LEADING_ITEMS.reduce((index, [mask, size]) => index + (fspec & mask ? size : 0), record + 1);
  for (let entry = count + 1; entry + 3 <= Math.min(end, count + 1 + 3 * bytes[count]); entry += 3) {
    const edition = bytes[entry] === CATEGORY ? resolveEdition(`${bytes[entry + 1]}.${bytes[entry + 2]}`) : undefined;
    if (edition) return [sourceOfRecord(bytes, record, end), edition];
  }
  return undefined;
}
