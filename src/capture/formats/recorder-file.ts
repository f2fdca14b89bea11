import { blockLength, isFamiliarHeader, PEEK, USUAL_BLOCK_BYTES } from '../block-headers.js';
import { type CaptureProblem, createOrigin, createSpan, type Origin, type PayloadSink } from '../payload.js';
import type { CaptureTally } from '../tally.js';
import { FramedFile } from './framed-file.js';
import { type Clock, legalTimeOfDay, type Recorder } from './recorders.js';

export class RecorderFile extends FramedFile {
  protected readonly smallestFrame: number;
  private frames = 0;

  constructor(
    sink: PayloadSink,
    tally: CaptureTally,
    private readonly recorder: Recorder,
    private readonly clock: Clock,
  ) {
    super(sink, tally);
    this.smallestFrame = recorder.headerBytes + recorder.trailerBytes;
  }

  protected claimedLength(index: number): number {
    if (this.isFileHeader(index)) return this.recorder.fileHeaderBytes;
    if (!this.window.has(index + this.smallestFrame)) return 0;
    const length = this.recorder.frameLength(this.window.bytes, index);
    return length >= this.smallestFrame ? length : 0;
  }

  protected isSound(index: number): boolean {
    const end = index + this.claimedLength(index);
    if (end === index || !this.window.has(end)) return false;
    return this.isFileHeader(index) || this.recorder.isSound(this.window.bytes, index, end);
  }

  protected isStart(index: number): boolean {
    const { window } = this;
    const payload = index + this.recorder.headerBytes;
    if (!window.has(payload + PEEK) || !isFamiliarHeader(window.bytes, payload)) return false;

    let next = index;
    for (let frames = this.recorder.convincingRun; frames > 0 && !window.endsAt(next); frames--) {
      if (!this.isSound(next) || this.claimedLength(next) > this.recorder.longestTellingFrame) return false;
      next += this.claimedLength(next);
    }
    return true;
  }

  protected read(index: number, length: number, besideDamage: boolean): number {
    if (this.isFileHeader(index)) return 0;
    const end = index + length;
    const origin = createOrigin();
    origin.recordedTimeOfDay = legalTimeOfDay(this.clock(this.window.bytes, index, end));
    origin.besideDamage = besideDamage;
    return this.payload(index, end - this.recorder.trailerBytes, origin);
  }

  /** The time may stand in the part that is lost, so none is given. */
  protected readCut(index: number, end: number, cut: CaptureProblem): number {
    const payload = index + this.recorder.headerBytes;
    if (this.isFileHeader(index) || end < payload + PEEK || !isFamiliarHeader(this.window.bytes, payload)) return 0;
    const payloadEnd = index + this.claimedLength(index) - this.recorder.trailerBytes;
    // A length that is far past the file's end is more likely corrupt than cut, and what follows is no payload.
    if (payload + blockLength(this.window.bytes, payload) > payloadEnd || payloadEnd - payload > USUAL_BLOCK_BYTES)
      return 0;
    return this.payload(index, Math.min(end, payloadEnd), createOrigin(), cut);
  }

  private payload(index: number, end: number, origin: Origin, cut?: CaptureProblem): number {
    const { bytes, shift } = this.window;
    const span = createSpan(bytes, index + this.recorder.headerBytes, end, shift, origin);
    this.frames++;
    this.sink.datagram(span, cut);
    return span.end - span.start;
  }

  protected diagnose(index: number): CaptureProblem {
    const length = this.recorder.frameLength(this.window.bytes, index);
    return {
      code: 'capture-corrupt',
      message: `${this.frameName()} gives its length as ${length} bytes, but does not end there`,
    };
  }

  protected frameName(): string {
    return this.isFileHeader(this.window.start) ? 'the file header' : `${this.recorder.name} frame ${this.frames + 1}`;
  }

  private isFileHeader(index: number): boolean {
    return index + this.window.shift === 0 && this.recorder.fileHeaderBytes > 0;
  }
}
