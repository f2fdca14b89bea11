import type { FramingSummary } from '../framing/framing.js';

/** What one input held. */
export interface InputSummary extends FramingSummary {
  name: string;
  /** Blocks by category. */
  blocks: Map<number, number>;
  records: number;
}
