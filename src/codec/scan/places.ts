import type { Layout } from '../editions.js';

/**
 * Where each item of a scanned record starts, by its index in the UAP. Only the entries of items that the FSPEC
 * announces mean anything.
 */
export type Places = Int32Array;

/** The record broke off at this item, or before it. */
export const UNREAD = -1;

export function createPlaces(): Places {
  return new Int32Array(49);
}

/** RE whose contents do not parse is kept as mere bytes. Its place is stored with all bits flipped. */
export function isOpaque(place: number): boolean {
  return place < UNREAD;
}

/** A record, and what the scanner found of it. */
export interface Scanned {
  layout: Layout;
  bytes: Uint8Array;
  start: number;
  places: Places;
}
