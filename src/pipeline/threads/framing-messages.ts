/** What passes between framing-thread.ts and its worker. */
import type { FramingOptions, FramingSummary } from '../../framing/framing.js';
import type { Parcel } from './parcel.js';

/** `kept`: blocks of the parcel wait in the look-ahead, so its memory cannot be used again. */
export const SLOT = { kept: 0, unopened: 1, spent: 2 } as const;

export interface FramingOrder {
  input: string;
  options: FramingOptions;
  /** The state of each parcel in a ring, which also keeps the worker from running far ahead. */
  slots: Int32Array;
}

export interface Delivery {
  parcel: Parcel;
  bytesRead: number;
  /** Comes with the last parcel. */
  summary: FramingSummary | undefined;
}
