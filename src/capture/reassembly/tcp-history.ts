import { LIMITS } from '../limits.js';

/** Enough to hold what a sender may repeat: it repeats only what has not been acknowledged. */
const RECENT_BYTES = 32 * 1024;
const RECENT_SEGMENTS = 256;
/** Fewer bytes say nothing: a keep-alive has one of no meaning. */
const TELLING_BYTES = 2;

interface Sent {
  sequence: number;
  bytes: Uint8Array;
}

/** The distance between sequence numbers, right across their wrap. */
export function distance(from: number, to: number): number {
  return (to - from) | 0;
}

/** What a stream has carried, to tell a retransmission from a new connection whose SYN was not captured. */
export class History {
  heldBytes = 0;
  private length = 0;
  private first: Sent | undefined;
  private recent: Sent[] = [];

  add(sequence: number, bytes: Uint8Array): void {
    this.first ??= { sequence, bytes: bytes.slice(0, 64) };
    this.length += bytes.length;
    this.heldBytes += bytes.length;
    this.recent.push({ sequence, bytes });
    while (this.heldBytes > RECENT_BYTES || this.recent.length > RECENT_SEGMENTS)
      this.heldBytes -= this.recent.shift()?.bytes.length ?? 0;
  }

  /** Whether bytes from before `next` cannot be a repeat: the stream had other bytes there, or had not begun. */
  contradicts(sequence: number, bytes: Uint8Array, next: number): boolean {
    const { first } = this;
    if (bytes.length < TELLING_BYTES) return false;
    if (!first) return distance(next, sequence) + bytes.length <= 0;
    const endsBeforeStart = this.length < 2 ** 30 && distance(first.sequence, sequence) + bytes.length <= 0;
    if (endsBeforeStart || distance(sequence, next) > LIMITS.tcpJumpBytes) return true;
    return [first, ...this.recent].some((sent) => {
      const shift = distance(sent.sequence, sequence);
      const [from, to] = [Math.max(0, -shift), Math.min(bytes.length, sent.bytes.length - shift)];
      return from < to && Buffer.compare(bytes.subarray(from, to), sent.bytes.subarray(from + shift, to + shift)) !== 0;
    });
  }

  forgetRecent(): void {
    this.recent = [];
    this.heldBytes = 0;
  }
}
