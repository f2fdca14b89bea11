import type { Random } from './random.js';

type Breakage = (block: Uint8Array, random: Random) => Uint8Array;

function edited(block: Uint8Array, index: number, removed: number, ...added: number[]): Uint8Array {
  return Uint8Array.from([...block.subarray(0, index), ...added, ...block.subarray(index + removed)]);
}

/** The six ways in which a block's framing breaks in the field. */
export const BREAKAGES = {
  cutShort: (block, random) => block.slice(0, random.integer(4, block.length - 1)),
  lostByte: (block, random) => edited(block, random.integer(3, block.length - 1), 1),
  gainedByte: (block, random) => edited(block, random.integer(3, block.length - 1), 0, random.integer(0, 255)),
  zeroLength: (block) => edited(block, 1, 2, 0, 0),
  hugeLength: (block) => edited(block, 1, 1, 0x7f),
  noise: (_block, random) => random.bytes(random.integer(20, 200)),
} satisfies Record<string, Breakage>;
