const SLAB_BYTES = 64 * 1024;

let slab = new Uint8Array(0);
let used = 0;

/** Zeroed bytes. An array of its own for each record would cost more than encoding it. */
export function allocate(size: number): Uint8Array {
  if (used + size > slab.length) [slab, used] = [new Uint8Array(Math.max(size, SLAB_BYTES)), 0];
  used += size;
  return slab.subarray(used - size, used);
}
