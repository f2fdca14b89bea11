import { isFamiliarHeader } from '../block-headers.js';
import { type CaptureProblem, createOrigin, createSpan, type PayloadSink } from '../payload.js';
import { FramedFile } from './framed-file.js';
import { type Clock, legalTimeOfDay, type Recorder } from './recorders.js';

export class RecorderFile extends FramedFile {
  protected readonly smallestFrame: number;
  private frames = 0;

  constructor(
    sink: PayloadSink,
    private readonly recorder: Recorder,
    private readonly clock: Clock,
  ) {
    super(sink);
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
    if (!window.has(payload + 4) || !isFamiliarHeader(window.bytes, payload)) return false;

    let next = index;
    for (let frames = this.recorder.convincingRun; frames > 0 && !window.endsAt(next); frames--) {
      if (!this.isSound(next) || this.claimedLength(next) > this.recorder.longestTellingFrame) return false;
      next += this.claimedLength(next);
    }
    return true;
  }

  protected read(index: number, length: number, besideDamage: boolean): void {
    if (this.isFileHeader(index)) return;
    const { bytes, shift } = this.window;
    const end = index + length;
    const origin = createOrigin();
    origin.recordedTimeOfDay = legalTimeOfDay(this.clock(bytes, index, end));
    origin.besideDamage = besideDamage;
    this.frames++;
    this.sink.datagram(
      createSpan(bytes, index + this.recorder.headerBytes, end - this.recorder.trailerBytes, shift, origin),
    );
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
