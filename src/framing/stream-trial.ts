import { USUAL_BLOCK_BYTES } from '../capture/block-headers.js';
import { detach, type Origin, type PacketTest, type Span } from '../capture/payload.js';
import { amountOf, type CaptureTally, type SkipReason } from '../capture/tally.js';
import { CATEGORY } from '../codec/editions.js';
import type { Problem } from '../codec/problems.js';
import type { BlockScan } from '../codec/scan/block-scan.js';
import type { Block, BlockSink } from './block.js';
import type { Recogniser } from './recogniser.js';
import type { StreamSink } from './stream-framer.js';

const TRIAL_FINDINGS = 4;

export const NOT_ASTERIX: SkipReason = { text: 'of flows that are not ASTERIX', kind: 'other' };
const BEFORE_FIRST_BLOCK: SkipReason = { text: 'of TCP streams, before their first block', kind: 'unread' };

/**
 * Holds back what a TCP stream gives until a real block shows that it is ASTERIX. Its packets count as skipped until
 * then, and are taken back afterwards.
 */
export class StreamTrial implements StreamSink {
  private held: { bytes: number; packet: number; handOn: () => void }[] = [];
  private otherBlocks = 0;
  /** Before the proof: the packets and all their bytes, the data among those, and what of that was let go. */
  private readonly unproven = { packets: 0, bytes: 0, data: 0, dropped: 0 };

  constructor(
    private readonly sink: BlockSink,
    private readonly recogniser: Recogniser,
    private readonly tally: CaptureTally,
    public isProven: boolean,
    private readonly onProof: (span: Span) => void,
  ) {}

  /** All bytes of a packet count as framing, until `countData` says which were new data. */
  countPacket(origin: Origin): void {
    const { tally, unproven } = this;
    const amount = amountOf(origin);
    if (this.isProven) {
      tally.asterixPackets += amount.packets;
      tally.framingBytes += amount.bytes;
      return;
    }
    tally.skip(NOT_ASTERIX, amount);
    unproven.packets += amount.packets;
    unproven.bytes += amount.bytes;
  }

  countData(bytes: number): void {
    if (this.isProven) this.tally.framingBytes -= bytes;
    else this.unproven.data += bytes;
  }

  drop(bytes: number): void {
    this.unproven.dropped += bytes;
  }

  wrapping(bytes: number): void {
    this.countData(-bytes);
  }

  note(text: string): void {
    this.tally.note(text);
  }

  block(block: Block, scan?: BlockScan): void {
    if (this.isProven) this.sink.block(block, scan);
    else this.tryBlock(block);
  }

  private tryBlock(block: Block): void {
    const { bytes, start, end } = block;
    const isCat021 = bytes[start] === CATEGORY;
    this.otherBlocks = isCat021 ? 0 : this.otherBlocks + 1;
    this.hold(block, () => this.sink.block(block));
    if (this.otherBlocks >= TRIAL_FINDINGS - 1 || (isCat021 && this.recogniser.isSound(bytes, start, end)))
      this.prove(block);
  }

  problem(span: Span, problem: Problem): void {
    this.otherBlocks = 0;
    const size = span.end - span.start;
    if (problem.code === 'wrapping' && !this.isProven) this.prove(span);
    if (this.isProven) this.sink.problem(span, problem);
    // A stream that starts in mid-block has less than a block before its first whole one.
    else if (size >= USUAL_BLOCK_BYTES) this.drop(size);
    else {
      const copy = detach(span);
      const moved = { ...problem, start: problem.start - span.start, end: problem.end - span.start };
      this.hold(span, () => this.sink.problem(copy, moved));
    }
  }

  holdsPacket(test: PacketTest): boolean {
    return this.held.some(({ packet }) => test(packet));
  }

  private hold({ start, end, origin: { packet } }: Span, handOn: () => void): void {
    if (this.held.push({ bytes: end - start, packet, handOn }) > TRIAL_FINDINGS)
      this.drop(this.held.shift()?.bytes ?? 0);
  }

  private prove(span: Span): void {
    const { tally } = this;
    const { packets, bytes, data, dropped } = this.unproven;
    this.isProven = true;
    tally.skip(NOT_ASTERIX, { packets: -packets, bytes: -bytes });
    tally.skip(BEFORE_FIRST_BLOCK, { bytes: dropped });
    tally.asterixPackets += packets;
    tally.framingBytes += bytes - data;
    this.onProof(span);
    for (const { handOn } of this.held.splice(0)) handOn();
  }
}
