/** What can be told from CAT and LEN alone. Framings are recognised by the blocks inside them. */
import { uint16 } from './payload.js';

/** CAT, LEN and the first octet of the FSPEC. No block is shorter. */
export const PEEK = 4;

/** Few blocks are longer, and most chance values of LEN are. */
export const USUAL_BLOCK_BYTES = 4096;

const CATEGORIES_IN_USE = new Uint8Array(256);
for (const category of [
  1, 2, 3, 4, 7, 8, 9, 10, 11, 15, 16, 17, 18, 19, 20, 21, 23, 25, 30, 31, 32, 34, 48, 61, 62, 63, 65, 150, 151, 152,
  153, 181, 204, 205, 237, 238, 239, 240, 244, 247, 250, 251, 252, 253, 255,
]) {
  CATEGORIES_IN_USE[category] = 1;
}

export function blockLength(bytes: Uint8Array, index: number): number {
  return uint16(bytes, index + 1);
}

export function isFamiliarCategory(category: number): boolean {
  return CATEGORIES_IN_USE[category] === 1;
}

/** A LEN with room for a record, and not the zeros or ones that fill unused storage. */
export function isPossibleHeader(bytes: Uint8Array, index: number, length = blockLength(bytes, index)): boolean {
  return bytes[index] !== 0 && length >= PEEK && (length < 0xffff || bytes[index] < 0xff);
}

/** A category that is in use, and an FSPEC that announces something, but no filler of one byte. Reads four bytes. */
export function isFamiliarHeader(bytes: Uint8Array, index: number, length = blockLength(bytes, index)): boolean {
  const category = bytes[index];
  const fspec = bytes[index + 3];
  const isFiller = fspec === category && length === category * 0x101;
  return isFamiliarCategory(category) && isPossibleHeader(bytes, index, length) && fspec !== 0 && !isFiller;
}

/** Where the run of whole blocks that begins at `start` ends. */
export function endOfBlocks(bytes: Uint8Array, start: number, end: number, isHeader = isFamiliarHeader): number {
  let index = start;
  while (index + PEEK <= end && isHeader(bytes, index) && index + blockLength(bytes, index) <= end) {
    index += blockLength(bytes, index);
  }
  return index;
}

export function isWholeBlocks(bytes: Uint8Array, start: number, end: number): boolean {
  return start < end && endOfBlocks(bytes, start, end, isPossibleHeader) === end;
}

export function isFamiliarBlocks(bytes: Uint8Array, start: number, end: number): boolean {
  return start < end && endOfBlocks(bytes, start, end) === end;
}

/** The start of a CAT021 block of a usual length, whether or not all of it is there. */
export function startsLikeBlock(bytes: Uint8Array, index = 0): boolean {
  return (
    bytes[index] === 21 &&
    isFamiliarHeader(bytes, index) &&
    blockLength(bytes, index) < USUAL_BLOCK_BYTES &&
    bytes[index + 3] >= 0x80
  );
}
