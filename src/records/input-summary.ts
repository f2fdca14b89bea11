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

/** Three options, a signal, or a failure elsewhere, such as that of the other side of a comparison. */
export type StopCause = 'duration' | 'limit' | 'packet' | 'signal' | 'failure';

/** Why a run has not looked at all of its inputs. */
export interface Incomplete {
  stoppedBy?: StopCause;
  /** Those that were refused, or never begun. */
  unreadInputs?: string[];
}
