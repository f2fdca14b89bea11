import type { Layout } from '../editions.js';

/**
 * Where each item of a scanned record starts, by its index in the UAP. Only the entries of items that the FSPEC
 * announces mean anything.
 */
export type Places = Int32Array;

/** The record broke off at this item, or before it. */
export const UNREAD = -1;

/** The most items that a UAP has. Their places are followed by two words, with a bit for each item that raised a flag. */
export const MOST_ITEMS = 49;
/** A multiple of four, so that places can be read four at a time. */
const PLACES_LENGTH = MOST_ITEMS + 3;

export function createPlaces(): Places {
  return new Int32Array(PLACES_LENGTH);
}

export function isFlagged(places: Places, index: number): boolean {
  return ((places[MOST_ITEMS + (index >> 5)] >> (index & 31)) & 1) === 1;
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

/** Where an item that the record has starts. */
export function startOfItem(places: Places, index: number): number {
  return isOpaque(places[index]) ? ~places[index] : places[index];
}

/** The places of the same record, moved to the start of its bytes. */
export function movedPlaces(places: Places, start: number): Places {
  return places.map((place, index) =>
    index >= MOST_ITEMS || place === UNREAD ? place : isOpaque(place) ? place + start : place - start,
  );
}
