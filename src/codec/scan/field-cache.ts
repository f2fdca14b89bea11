/** More than all field readers together ask for. */
export const MOST_FIELDS = 192;

/**
 * The fields that have been read from one record. Several records may share a cache, which then holds the fields of
 * the record that was read last.
 */
export class FieldCache {
  record: object | undefined;
  readonly values = new Float64Array(MOST_FIELDS);
  /** The object that each reader answers with, by the reader's number. */
  readonly answers: (object | undefined)[] = [];
}

let readers = 0;

/** Reserves an index of `answers` in every cache. */
export function nextReaderNumber(): number {
  return readers++;
}
