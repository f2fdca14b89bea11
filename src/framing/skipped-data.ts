import { groupDigits, plural } from '../base/wording.js';
import { detach, type Span, subspan } from '../capture/payload.js';
import { type Amount, amountOf, type CaptureTally, type Skipped, type SkipReason } from '../capture/tally.js';
import type { BlockSink } from './block.js';
import type { Recogniser } from './recogniser.js';

/** Enough to show where the data is, and what it looks like. */
const EXAMPLE_BYTES = 160;

/** Counts what is not read, and searches all of it for CAT021, so that none is left out in silence. */
export class SkippedData {
  private readonly examples = new Map<Skipped, Span>();

  constructor(
    private readonly recogniser: Recogniser,
    private readonly tally: CaptureTally,
  ) {}

  add(span: Span, reason: SkipReason, amount: Amount = amountOf(span.origin)): void {
    const { bytes, start, end } = span;
    const entry = this.tally.skip(reason, amount);
    if (reason.kind === 'unwanted' || !this.recogniser.holdsCat021(bytes, start, end)) return;
    if (entry.withCat021++ === 0)
      this.examples.set(entry, detach(subspan(span, start, Math.min(end, start + EXAMPLE_BYTES))));
  }

  /** One warning for each reason, once its count is final. */
  report(sink: BlockSink): void {
    for (const [reason, entry] of this.tally.skipped) {
      const span = this.examples.get(entry);
      if (span)
        sink.problem(span, { code: 'skipped-cat021', start: 0, end: 0, message: describeSkipped(reason, entry) });
    }
  }
}

export function describeSkipped(reason: string, { packets, lines, bytes, withCat021 }: Skipped): string {
  const count = packets || lines;
  const amount = count > 0 ? plural(count, packets > 0 ? 'packet' : 'line') : plural(bytes, 'byte');
  if (withCat021 === 0) return `skipped ${amount} ${reason}`;
  const which = withCat021 < count ? `${groupDigits(withCat021)} of which` : 'which';
  return `skipped ${amount} ${reason}, ${which} ${withCat021 === 1 && count > 0 ? 'seems' : 'seem'} to hold CAT021`;
}
