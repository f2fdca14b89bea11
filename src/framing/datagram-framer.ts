import { legalTimeOfDay, ORADIS, oradisClock } from '../capture/formats/recorders.js';
import { type CaptureProblem, type Span, subspan } from '../capture/payload.js';
import type { CaptureTally } from '../capture/tally.js';
import { CATEGORY } from '../codec/editions.js';
import type { BlockScan } from '../codec/scan/block-scan.js';
import { type BlockSink, createBlock } from './block.js';
import { BlockFinder, type Verdict } from './block-finder.js';
import type { Recogniser } from './recogniser.js';
import { deliver, placed } from './verdicts.js';
import {
  type DatagramWrapping,
  describeWrapping,
  IN_ORADIS_FRAMES,
  lacksWrapping,
} from './wrapping/datagram-wrapping.js';
import type { FlowProfile } from './wrapping/flow-profile.js';
import { type LengthRule, mistakeInEveryBlock, RIGHT_LENGTH } from './wrapping/length-rule.js';
import { endOfOradisFrame } from './wrapping/oradis.js';
import { UNWRAPPED } from './wrapping/stream-wrapping.js';

/** Blocks from a datagram or a recorder's frame. Damage ends where that does. */
export class DatagramFramer {
  private readonly finder: BlockFinder;
  private span!: Span;
  private cut: CaptureProblem | undefined;
  private isCutReported = false;
  private hasWholeBlocks = false;

  /** A mistake in LEN that the next CAT021 block is to report. */
  private unreported: LengthRule | undefined;

  constructor(
    private readonly sink: BlockSink,
    recogniser: Recogniser,
    private readonly tally: CaptureTally,
  ) {
    this.finder = new BlockFinder(recogniser, 'datagram', this.emit.bind(this));
    this.finder.window.closed = true;
  }

  /** Reads a datagram of a flow that has `wrapping`, and tells of that the first time. */
  wrapped(span: Span, cut: CaptureProblem | undefined, wrapping: DatagramWrapping, profile: FlowProfile): void {
    const { before, after, lengthRule } = wrapping;
    const { start, end } = span;
    const inner = subspan(span, start + before, cut ? end : end - after);
    if (wrapping === IN_ORADIS_FRAMES) this.oradisFrames(span, cut);
    else if (inner.start > inner.end || lacksWrapping(span, wrapping)) this.blocks(span, cut);
    else {
      if (profile.announced !== wrapping) this.announce(span, wrapping);
      profile.announced = wrapping;
      this.tally.framingBytes += end - start - (inner.end - inner.start);
      this.finder.headers.wrapping = { gap: profile.wrapsEachBlock ? before + after : 0, isAlways: true, lengthRule };
      this.blocks(inner, cut);
      this.finder.headers.wrapping = UNWRAPPED;
    }
  }

  blocks(span: Span, cut?: CaptureProblem): void {
    const { window } = this.finder;

    window.bytes = span.bytes;
    window.start = span.start;
    window.end = span.end;
    const scan = !cut && this.finder.headers.wrapping === UNWRAPPED && this.finder.readSoleBlock();
    if (scan) {
      this.hasWholeBlocks = true;
      this.sink.block(createBlock(span, span.start, span.end), scan);
      return;
    }
    this.finder.gapDue = undefined;
    this.span = span;
    this.cut = cut;
    this.isCutReported = false;
    this.finder.advance();
    if (cut && !this.isCutReported) {
      const place = subspan(span, span.end, span.end);
      this.sink.problem(place, placed(place, cut));
    }
  }

  private announce(span: Span, wrapping: DatagramWrapping): void {
    const { before, after, lengthRule } = wrapping;
    const { start, end, origin } = span;
    if (lengthRule !== RIGHT_LENGTH) this.unreported = lengthRule;
    if (before + after === 0) return;
    const message = `every datagram from ${origin.flow?.src} to ${origin.flow?.dst} ${describeWrapping(wrapping)}`;
    const range = before > 0 ? { start, end: start + before } : { start: end - after, end };
    this.sink.problem(span, { code: before > 0 ? 'wrapping' : 'vendor-trailer', ...range, message });
    this.tally.note(`${message}; that was taken for a wrapping`);
  }

  private oradisFrames(span: Span, cut?: CaptureProblem): void {
    const { bytes, end } = span;
    let { start } = span;
    for (let frameEnd = endOfOradisFrame(span, start); frameEnd; frameEnd = endOfOradisFrame(span, start)) {
      const payload = subspan(span, start + ORADIS.headerBytes, frameEnd);
      payload.origin = { ...span.origin, recordedTimeOfDay: legalTimeOfDay(oradisClock(bytes, start, frameEnd)) };
      payload.origin.besideDamage ||= frameEnd < end && !endOfOradisFrame(span, frameEnd) && !cut;
      this.tally.framingBytes += ORADIS.headerBytes;
      this.blocks(payload);
      start = frameEnd;
    }
    if (start < end || cut) this.blocks(subspan(span, start, end), cut);
  }

  private emit(start: number, end: number, verdict: Verdict, scan?: BlockScan): void {
    const { span } = this;
    if (verdict === 'wrapping') {
      this.tally.framingBytes += end - start;
      return;
    }
    // A block before the capture's own cut is as it was sent, so it needs no successor.
    if (verdict === 'whole' || (verdict === 'unconfirmed' && this.cut)) {
      const block = createBlock(span, start, end);
      this.hasWholeBlocks = true;
      if (this.unreported && span.bytes[start] === CATEGORY) {
        block.problem = mistakeInEveryBlock(block, this.unreported);
        this.tally.note(block.problem.message);
        this.unreported = undefined;
      }
      this.sink.block(block, scan);
      return;
    }
    const [isFirst, isLast] = [start === span.start, end === span.end];
    const cut = isLast || (isFirst && this.cut?.code === 'fragment-missing') ? this.cut : undefined;
    this.isCutReported ||= cut !== undefined;
    deliver(this.sink, subspan(span, start, end), verdict, {
      container: span.origin.flow ? 'datagram' : 'frame',
      isFirst,
      isLast,
      followsBlocks: this.hasWholeBlocks,
      cut,
      length: this.finder.headers.lengthAt(start),
    });
  }
}
