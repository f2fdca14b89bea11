/** What framing hands on. */
import type { Span } from '../capture/payload.js';
import type { Problem } from '../codec/problems.js';
import type { BlockScan } from '../codec/scan/block-scan.js';

/** A data block as it lies in the input. If it has a problem, it ends where the next real block starts. */
export interface Block extends Span {
  /** Counted from 1 over all categories. */
  number: number;
  problem: Problem | undefined;
  /** Nothing that could be a block follows it. */
  besideDamage: boolean;
  /** The input has only its record. CAT and LEN were put in front here. */
  isHeadless: boolean;
}

export interface BlockSink {
  /** `scan` is what framing found of the block's records, if it has read them. It holds only during the call. */
  block(block: Block, scan?: BlockScan): void;
  /** Damage outside any block, or a notice about a flow. */
  problem(span: Span, problem: Problem): void;
}

export function createBlock({ bytes, shift, seams, origin }: Span, start: number, end: number): Block {
  return {
    bytes,
    start,
    end,
    shift,
    seams,
    origin,
    number: 0,
    problem: undefined,
    besideDamage: origin.besideDamage,
    isHeadless: false,
  };
}

/** A cut that the capture made leaves the bytes before it as they were sent. */
export function isCaptureCut({ code }: Problem): boolean {
  return code === 'snap-length' || code === 'fragment-missing' || code === 'tcp-gap' || code === 'capture-truncated';
}
