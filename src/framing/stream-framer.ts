import { plural } from '../base/wording.js';
import {
  type CaptureProblem,
  createSpan,
  type Origin,
  offsetAt,
  type PacketTest,
  type Seam,
  type Span,
} from '../capture/payload.js';
import { CATEGORY } from '../codec/editions.js';
import { encodeBlock } from '../codec/encoder.js';
import type { BlockScan } from '../codec/scan/block-scan.js';
import { BLOCK_HEADER_BYTES } from '../codec/structure.js';
import { type Block, type BlockSink, createBlock } from './block.js';
import { BlockFinder, type Verdict } from './block-finder.js';
import type { Recogniser } from './recogniser.js';
import { deliver, placed } from './verdicts.js';
import { BY_RECORDS, mistakeInEveryBlock, RIGHT_LENGTH } from './wrapping/length-rule.js';
import { type Learnt, StreamLearner } from './wrapping/stream-learner.js';
import type { StreamWrapping } from './wrapping/stream-wrapping.js';

/** From `position` in the stream on, bytes come from this place in the input. */
interface Mark {
  position: number;
  offset: number;
  origin: Origin;
}

/** More lines or segments than this inside one run of damage are not told apart. */
const MAX_MARKS = 65536;

export interface StreamSink extends BlockSink {
  /** So many bytes were stepped over as a wrapping. */
  wrapping(bytes: number): void;
  /** Something that was inferred, and that the user must know. */
  note(text: string): void;
}

/** Blocks from one unbroken stream: a raw file, hex text, or one direction of a TCP connection. */
export class StreamFramer {
  private readonly finder: BlockFinder;
  private readonly marks: Mark[] = [];
  private readonly learner: StreamLearner;
  private gap: CaptureProblem | undefined;
  /** What has been learnt, until a block has reported it. A mistake in LEN is shown at a CAT021 block. */
  private unreported: Learnt | undefined;

  constructor(
    private readonly sink: StreamSink,
    private readonly recogniser: Recogniser,
    isFile: boolean,
    /** Why the bytes before the stream's start are missing. */
    private readonly gapBefore?: CaptureProblem,
  ) {
    this.finder = new BlockFinder(
      recogniser,
      'stream',
      (start, end, verdict, scan) => this.emit(start, end, verdict, scan),
      () => this.reconsider(),
    );
    this.learner = new StreamLearner(this.finder.window, recogniser, isFile);
  }

  /** It holds on across a gap in the stream. */
  get wrapping(): StreamWrapping {
    return this.finder.headers.wrapping;
  }

  set wrapping(wrapping: StreamWrapping) {
    this.finder.headers.wrapping = wrapping;
    this.finder.gapDue = wrapping.gap > 0 ? 'perhaps' : undefined;
  }

  get bufferedBytes(): number {
    const { window } = this.finder;
    return window.end - window.start;
  }

  holdsPacket(test: PacketTest): boolean {
    return this.bufferedBytes > 0 && this.marks.some(({ origin }) => test(origin.packet));
  }

  push(span: Span, sealed: boolean): void {
    const { window } = this.finder;
    const { start, end, origin } = span;
    if (start < end) {
      const position = window.end + window.shift;
      this.mark(position, offsetAt(span, start), origin);
      for (const { index, shift } of span.seams ?? []) {
        if (index > start && index < end) this.mark(position + index - start, index + shift, origin);
      }
      window.feed(span.bytes.subarray(start, end), () => this.finder.advance());
    }
    // Where LEN is passed over, more records of the block may come in the next segment.
    if (sealed && this.wrapping.lengthRule !== BY_RECORDS) this.finder.advanceAtPause();
  }

  /** The sender has paused: nothing waits any longer for a wrapping to show. */
  release(): void {
    this.learner.isPaused = true;
    this.finder.window.stopWaiting();
    this.finder.advanceAtPause();
    this.learner.isPaused = false;
  }

  /** A gap is reported once: with the block that it cut, or else by itself at `place`. */
  end(place: Span, gap?: CaptureProblem): void {
    const isNamedByLine = gap !== undefined && !place.origin.flow;
    this.gap = isNamedByLine ? undefined : gap;
    this.finder.window.closed = true;
    this.finder.advance();
    if (gap && (this.gap || isNamedByLine)) this.sink.problem(place, placed(place, gap));
  }

  private reconsider(): boolean {
    const { window } = this.finder;
    const learnt = this.learner.learn(this.wrapping);
    if (!learnt) return false;
    this.wrapping = learnt.wrapping;
    this.unreported = learnt;
    this.sink.wrapping(learnt.headerBytes);
    window.start += learnt.headerBytes;
    if (learnt.isAtBlock) this.finder.gapDue = undefined;
    return true;
  }

  private announce(block: Block, { wrapping, headerBytes }: Learnt): void {
    const { gap, isAlways, lengthRule } = wrapping;
    this.unreported = undefined;
    if (lengthRule !== RIGHT_LENGTH) {
      block.problem = mistakeInEveryBlock(block, lengthRule);
      this.sink.note(block.problem.message);
    }
    if (gap === 0) return;
    const header = headerBytes > 0 ? `, and ${plural(headerBytes, 'byte')} before the first` : '';
    const message = `there ${gap === 1 ? 'is' : 'are'} ${plural(gap, 'extra byte')} between ${isAlways ? 'all blocks' : 'groups of blocks'}${header}`;
    this.sink.problem(block, { code: 'wrapping', start: block.end, end: block.end, message });
    this.sink.note(`${message}; that was taken for a wrapping`);
  }

  private mark(position: number, offset: number, origin: Origin): void {
    const last = this.marks.at(-1);
    const goesOn = last?.origin === origin && last.offset - last.position === offset - position;
    if (!goesOn && this.marks.length < MAX_MARKS) this.marks.push({ position, offset, origin });
  }

  private emit(start: number, end: number, verdict: Verdict, scan?: BlockScan): void {
    const { window } = this.finder;
    if (verdict === 'wrapping') {
      this.sink.wrapping(end - start);
      return;
    }
    const span = this.spanOf(start, end);
    if (verdict === 'whole') {
      const block = createBlock(span, start, end);
      this.learner.wholeBlocks++;
      const canShowIt = window.bytes[start] === CATEGORY || this.wrapping.lengthRule === RIGHT_LENGTH;
      if (this.unreported && canShowIt) this.announce(block, this.unreported);
      this.sink.block(block, scan);
      return;
    }
    const isFirst = start + window.shift === 0;
    const isLast = window.closed && end === window.end;
    const mayBePasted = span.origin.line > 0 || (isFirst && isLast && !span.origin.flow);
    const rest = verdict === 'broken' && mayBePasted ? this.emitHeadless(start, end) : start;
    if (rest > start) {
      if (rest < end) this.emit(rest, end, verdict);
      return;
    }
    const cut = (isLast ? this.gap : undefined) ?? (isFirst ? this.gapBefore : undefined);
    if (isLast && verdict !== 'unconfirmed') this.gap = undefined;
    deliver(this.sink, span, verdict, {
      container: span.origin.flow ? 'TCP stream' : 'input',
      isFirst,
      isLast,
      followsBlocks: !isFirst,
      cut,
      length: this.finder.headers.lengthAt(start),
    });
  }

  /** People paste records without their block's CAT and LEN. Each is given a block; the answer is where they end. */
  private emitHeadless(start: number, end: number): number {
    const { bytes } = this.finder.window;
    const ends = this.recogniser.recordEnds(bytes, start, end);
    if (ends.length < 2 && ends[0] !== end) return start;
    let from = start;
    for (const to of ends) {
      const { shift, origin } = this.spanOf(from, to);
      const whole = encodeBlock([bytes.subarray(from, to)]);
      const span = createSpan(whole, 0, whole.length, shift + from - BLOCK_HEADER_BYTES, origin);
      this.sink.block({ ...createBlock(span, 0, whole.length), isHeadless: true });
      from = to;
    }
    this.sink.note('records with no CAT and LEN in front were read as CAT021');
    return from;
  }

  /** A span belongs to the line in which it starts, or to the packet that completes it. */
  private spanOf(start: number, end: number): Span {
    const { marks } = this;
    const { bytes, shift } = this.finder.window;
    let passed = 0;
    while (passed + 1 < marks.length && marks[passed + 1].position <= start + shift) passed++;
    if (passed > 0) marks.splice(0, passed);
    const shiftOf = (mark: Mark): number => mark.offset - mark.position + shift;
    let seams: Seam[] | undefined;
    let last = 0;
    while (marks[0].origin.flow && last + 1 < marks.length && marks[last + 1].position < end + shift) {
      seams ??= [];
      seams.push({ index: marks[++last].position - shift, shift: shiftOf(marks[last]) });
    }
    return createSpan(bytes, start, end, shiftOf(marks[0]), marks[last].origin, seams);
  }
}
