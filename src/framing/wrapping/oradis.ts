/** ORADIS frames inside a datagram. */

import { isFamiliarHeader, isWholeBlocks } from '../../capture/block-headers.js';
import { ORADIS } from '../../capture/formats/recorders.js';
import type { Span } from '../../capture/payload.js';

/** Where the ORADIS frame at `start` ends, or 0 if there is none. */
export function endOfOradisFrame({ bytes, end }: Span, start: number): number {
  const frameEnd = start + ORADIS.frameLength(bytes, start);
  return frameEnd > start + ORADIS.headerBytes && frameEnd <= end ? frameEnd : 0;
}

export function isOradis(span: Span): boolean {
  const { bytes, end } = span;
  let { start } = span;
  while (start < end) {
    const frameEnd = endOfOradisFrame(span, start);
    if (
      !frameEnd ||
      !isFamiliarHeader(bytes, start + ORADIS.headerBytes) ||
      !isWholeBlocks(bytes, start + ORADIS.headerBytes, frameEnd)
    )
      return false;
    start = frameEnd;
  }
  return span.start < end;
}
