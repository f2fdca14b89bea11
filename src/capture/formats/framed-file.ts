import { LIMITS } from '../limits.js';
import {
  type CaptureProblem,
  type ChunkReader,
  createOrigin,
  createSpan,
  emptySpan,
  type Origin,
  type PayloadSink,
} from '../payload.js';
import type { CaptureTally } from '../tally.js';
import { Window } from '../window.js';

/** Less of a packet than this is only headers. */
export const SHORTEST_CUT_PACKET = 48;

/**
 * A file that is a row of frames, each with its length in front: pcap, pcapng and the recorder formats.
 * A frame is taken if it and its successor hold up. After one that does not, the next real frame is sought.
 */
export abstract class FramedFile implements ChunkReader {
  protected readonly window = new Window();
  /** While seeking: how far past the window's start the search has come, and what went wrong. */
  private searched = 0;
  private problem: CaptureProblem | undefined;
  /** The frame here has passed already, as a successor. */
  private soundPosition = -1;

  /** Stray bytes that are fewer than this cannot be a frame that lost its header. */
  protected abstract readonly smallestFrame: number;
  /** Whether a sound frame needs no successor to vouch for it. */
  protected readonly checksItself: boolean = false;

  constructor(
    protected readonly sink: PayloadSink,
    protected readonly tally: CaptureTally,
  ) {}

  /** The length that the header at `index` claims, or 0 if there can be no such header. */
  protected abstract claimedLength(index: number): number;
  /** Whether the frame at `index` agrees with itself. */
  protected abstract isSound(index: number): boolean;
  /** Whether a frame starts at `index`, on evidence that noise will not give. */
  protected abstract isStart(index: number): boolean;
  /** Hands on what the frame holds, and gives how many of its bytes that were. The rest are framing. */
  protected abstract read(index: number, length: number, besideDamage: boolean): number;
  /** The same for a frame that the file's end cuts at `end`. It gives 0 if nothing is worth reading. */
  protected abstract readCut(index: number, end: number, cut: CaptureProblem): number;
  /** What is wrong with the frame at `index`. */
  protected abstract diagnose(index: number): CaptureProblem;
  /** What a frame is called in messages. */
  protected abstract frameName(): string;

  /** Whether a sound frame can be believed although no frame follows it. */
  protected standsAlone(_index: number): boolean {
    return true;
  }

  protected damageOrigin(_length: number): Origin {
    return createOrigin();
  }

  push(chunk: Uint8Array): void {
    this.window.feed(chunk, () => this.advance());
  }

  release(): void {
    const { window } = this;
    if (this.problem) return;
    window.stopWaiting();
    const length = this.claimedLength(window.start);
    if (length > 0 && window.has(window.start + length) && this.isSound(window.start)) this.take(length, false);
  }

  end(): void {
    this.window.closed = true;
    this.advance();
  }

  private advance(): void {
    const { window } = this;
    while (window.start < window.end && !window.starved) {
      if (this.problem) this.seek(this.problem);
      else this.step();
    }
  }

  private step(): void {
    const { window } = this;
    const { start } = window;
    const length = this.claimedLength(start);
    const end = start + length;
    let accepted = length > 0 && window.has(end);
    let besideDamage = false;
    if (accepted && this.checksItself) accepted = this.isSound(start);
    else if (accepted) {
      const sound = start + window.shift === this.soundPosition || this.isSound(start);
      const followed = window.endsAt(end) || this.isSound(end);
      if (followed) this.soundPosition = end + window.shift;
      if (!sound || !followed) {
        accepted = (followed || (sound && this.standsAlone(start))) && !this.hasStartBetween(start + 1, end);
        besideDamage = accepted && !followed && this.hasStartBetween(end + 1, end + this.smallestFrame);
      }
    }
    if (window.starved) return;
    if (accepted) this.take(length, besideDamage);
    else {
      this.problem = this.diagnose(start);
      this.searched = 1;
    }
  }

  private take(length: number, besideDamage: boolean): void {
    const handedOn = this.read(this.window.start, length, besideDamage);
    this.tally.framingBytes += length - handedOn;
    this.window.start += length;
  }

  private hasStartBetween(from: number, to: number): boolean {
    for (let index = from; index < to && !this.window.starved; index++) if (this.isStart(index)) return true;
    return false;
  }

  private seek(problem: CaptureProblem): void {
    const { window } = this;
    const { start } = window;
    let found = false;
    while (this.searched < LIMITS.damageBytes && window.has(start + this.searched + 1)) {
      found = this.isStart(start + this.searched);
      if (found || window.starved) break;
      this.searched++;
    }
    if (window.starved) return;
    const end = start + this.searched;
    const claimed = this.claimedLength(start);
    const isCut = !found && end === window.end && (claimed > this.searched || this.searched < this.smallestFrame);
    const part = claimed > this.searched ? `${this.searched} of its ${claimed}` : this.searched;
    const message = `the file ends inside ${this.frameName()}, after ${part} bytes`;
    const reason: CaptureProblem = isCut ? { code: 'capture-truncated', message } : problem;
    const handedOn = isCut && claimed > this.searched ? this.readCut(start, end, reason) : 0;
    if (handedOn > 0) {
      this.tally.framingBytes += this.searched - handedOn;
      this.sink.damage(emptySpan(end + window.shift, createOrigin(this.tally.packets)), reason);
    } else
      this.sink.damage(createSpan(window.bytes, start, end, window.shift, this.damageOrigin(this.searched)), reason);
    window.start = end;
    this.searched = 0;
    if (found) this.problem = undefined;
  }
}
