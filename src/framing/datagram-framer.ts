import { isFamiliarHeader, isWholeBlocks } from '../capture/block-headers.js';
import { legalTimeOfDay, ORADIS, oradisClock } from '../capture/formats/recorders.js';
import { type CaptureProblem, type Span, subspan } from '../capture/payload.js';
import { type BlockSink, createBlock } from './block.js';
import { BlockFinder, type Verdict } from './block-finder.js';
import type { Recogniser } from './recogniser.js';
import { deliver, placed } from './verdicts.js';

/** Where the ORADIS frame at `start` ends, or 0 if there is none. */
function endOfOradisFrame({ bytes, end }: Span, start: number): number {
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

/** Blocks from a datagram or a recorder's frame. Damage ends where that does. */
export class DatagramFramer {
  private readonly finder: BlockFinder;
  private span!: Span;
  private cut: CaptureProblem | undefined;
  private isCutReported = false;

  constructor(
    private readonly sink: BlockSink,
    recogniser: Recogniser,
  ) {
    this.finder = new BlockFinder(recogniser, 'datagram', (start, end, verdict) => this.emit(start, end, verdict));
    this.finder.window.closed = true;
  }

  blocks(span: Span, cut?: CaptureProblem): void {
    const { window } = this.finder;

    window.bytes = span.bytes;
    window.start = span.start;
    window.end = span.end;
    if (!cut && this.finder.isOneBlock()) {
      this.sink.block(createBlock(span, span.start, span.end));
      return;
    }
    this.span = span;
    this.cut = cut;
    this.isCutReported = false;
    this.finder.advance();
    if (cut && !this.isCutReported) {
      const place = subspan(span, span.end, span.end);
      this.sink.problem(place, placed(place, cut));
    }
  }

  oradisFrames(span: Span, cut?: CaptureProblem): void {
    const { bytes, end } = span;
    let { start } = span;
    for (let frameEnd = endOfOradisFrame(span, start); frameEnd; frameEnd = endOfOradisFrame(span, start)) {
      const payload = subspan(span, start + ORADIS.headerBytes, frameEnd);
      payload.origin = { ...span.origin, recordedTimeOfDay: legalTimeOfDay(oradisClock(bytes, start, frameEnd)) };
      payload.origin.besideDamage ||= frameEnd < end && !endOfOradisFrame(span, frameEnd) && !cut;
      this.blocks(payload);
      start = frameEnd;
    }
    if (start < end || cut) this.blocks(subspan(span, start, end), cut);
  }

  private emit(start: number, end: number, verdict: Verdict): void {
    const { span } = this;
    // A block before the capture's own cut is as it was sent, so it needs no successor.
    if (verdict === 'whole' || (verdict === 'unconfirmed' && this.cut)) {
      this.sink.block(createBlock(span, start, end));
      return;
    }
    const [isFirst, isLast] = [start === span.start, end === span.end];
    const cut = isLast || (isFirst && this.cut?.code === 'fragment-missing') ? this.cut : undefined;
    this.isCutReported ||= cut !== undefined;
    deliver(this.sink, subspan(span, start, end), verdict, {
      container: span.origin.flow ? 'datagram' : 'frame',
      isFirst,
      isLast,
      cut,
    });
  }
}
