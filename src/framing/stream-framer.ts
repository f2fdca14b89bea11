import { type CaptureProblem, createSpan, type Origin, offsetAt, type Seam, type Span } from '../capture/payload.js';
import { type BlockSink, createBlock } from './block.js';
import { BlockFinder, type Verdict } from './block-finder.js';
import type { Recogniser } from './recogniser.js';
import { deliver, placed } from './verdicts.js';

/** From `position` in the stream on, bytes come from this place in the input. */
interface Mark {
  position: number;
  offset: number;
  origin: Origin;
}

/** More lines or segments than this inside one run of damage are not told apart. */
const MAX_MARKS = 65536;

/** Blocks from one unbroken stream: a raw file, hex text, or one direction of a TCP connection. */
export class StreamFramer {
  private readonly finder: BlockFinder;
  private readonly marks: Mark[] = [];
  private gap: CaptureProblem | undefined;

  constructor(
    private readonly sink: BlockSink,
    recogniser: Recogniser,
    /** Why the bytes before the stream's start are missing. */
    private readonly gapBefore?: CaptureProblem,
  ) {
    this.finder = new BlockFinder(recogniser, 'stream', (start, end, verdict) => this.emit(start, end, verdict));
  }

  get bufferedBytes(): number {
    const { window } = this.finder;
    return window.end - window.start;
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
    if (sealed) this.finder.advanceAtPause();
  }

  /** A gap is reported once: with the block that it cut, or else by itself at `place`. */
  end(place: Span, gap?: CaptureProblem): void {
    const isNamedByLine = gap !== undefined && !place.origin.flow;
    this.gap = isNamedByLine ? undefined : gap;
    this.finder.window.closed = true;
    this.finder.advance();
    if (gap && (this.gap || isNamedByLine)) this.sink.problem(place, placed(place, gap));
  }

  private mark(position: number, offset: number, origin: Origin): void {
    const last = this.marks.at(-1);
    const goesOn = last?.origin === origin && last.offset - last.position === offset - position;
    if (!goesOn && this.marks.length < MAX_MARKS) this.marks.push({ position, offset, origin });
  }

  private emit(start: number, end: number, verdict: Verdict): void {
    const { window } = this.finder;
    const span = this.spanOf(start, end);
    if (verdict === 'whole') {
      this.sink.block(createBlock(span, start, end));
      return;
    }
    const isFirst = start + window.shift === 0;
    const isLast = window.closed && end === window.end;
    const cut = (isLast ? this.gap : undefined) ?? (isFirst ? this.gapBefore : undefined);
    if (isLast && verdict === 'broken') this.gap = undefined;
    deliver(this.sink, span, verdict, { container: span.origin.flow ? 'TCP stream' : 'input', isFirst, isLast, cut });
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
