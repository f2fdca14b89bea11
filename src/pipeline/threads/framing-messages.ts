/** What passes between framing-thread.ts and its worker. */
import type { FramingOptions, FramingSummary } from '../../framing/framing.js';
import type { Parcel } from './parcel.js';

export interface FramingOrder {
  input: string;
  options: FramingOptions;
  /** Its one number counts the parcels that have been opened. */
  opened: Int32Array;
}

export interface Delivery {
  parcel: Parcel;
  bytesRead: number;
  /** The account of the input so far, since the run may stop at any parcel. It lists only the new flows. */
  summary: FramingSummary;
  isLast: boolean;
}
