import type { FramingSummary } from '../framing/framing.js';

export interface ByteCounts {
  cat021: number;
  otherCategories: number;
  damage: number;
}

/** What one input held. */
export interface InputSummary extends FramingSummary {
  name: string;
  /** The directory that was named, if the file was found in one. */
  directory?: string;
  /** How many files the summary is of, if it is that of a directory. */
  files?: number;
  /** Blocks by category. */
  blocks: Map<number, number>;
  records: number;
  /** The bytes that framing handed on, by what they were. */
  payloadBytes: ByteCounts;
}
