/** Text as UTF-8 in a buffer, for the views that write too much of it to make strings. */

/** A text that is encoded once and added often. Valid UTF-8 is never a NaN, so it can be moved as doubles. */
export interface Prepared {
  words: number[];
  length: number;
}

export type WriteBytes = (bytes: Uint8Array, onWritten?: () => void) => void;

const [BUFFER_BYTES, FULL_BYTES] = [320 * 1024, 256 * 1024];
/** The writers of digits may write this much without asking for room. */
const SLACK_BYTES = 128;
const SPACE = 32;

let scratch = Buffer.alloc(1024);

export function prepare(text: string): Prepared {
  if (3 * text.length + 8 > scratch.length) scratch = Buffer.alloc(3 * text.length + 8);
  const length = scratch.write(`${text}        `) - 8;
  const words: number[] = [];
  for (let index = 0; index < length; index += 8) words.push(scratch.readDoubleLE(index));
  return { words, length };
}

export class TextBuffer {
  at = 0;
  bytes: Buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  view: DataView = new DataView(this.bytes.buffer);
  private readonly written: Buffer[] = [];

  constructor(private readonly writeBytes: WriteBytes) {}

  /** Makes room for so many bytes, and the slack. */
  reserve(size = 0): void {
    if (this.at + size + SLACK_BYTES > this.bytes.length) this.grow(size);
  }

  add({ words, length }: Prepared): void {
    this.reserve(length);
    const { view, at } = this;
    for (let index = 0; index < words.length; index++) view.setFloat64(at + 8 * index, words[index], true);
    this.at = at + length;
  }

  write(text: string): void {
    this.reserve(3 * text.length);
    this.at += this.bytes.write(text, this.at);
  }

  byte(code: number): void {
    this.reserve();
    this.view.setUint8(this.at++, code);
  }

  /** Pads what has been written from `start` on to `width` bytes, with spaces after it or before. */
  pad(start: number, width: number, isRight: boolean): void {
    const missing = start + width - this.at;
    if (missing <= 0) return;
    this.reserve(missing);
    const { bytes, at } = this;
    if (isRight) for (let index = at - 1; index >= start; index--) bytes[index + missing] = bytes[index];
    const first = isRight ? start : at;
    for (let index = first; index < first + missing; index++) bytes[index] = SPACE;
    this.at = at + missing;
  }

  /** To be called between records, when no index into the buffer is held. */
  flushIfFull(): void {
    if (this.at >= FULL_BYTES) this.flush();
  }

  flush(): void {
    const { bytes, at } = this;
    this.at = 0;
    // A short text is copied, so that a slow reader does not tie up many nearly empty buffers.
    if (at < FULL_BYTES) this.writeBytes(Buffer.from(bytes.subarray(0, at)));
    else {
      this.use(this.written.pop() ?? Buffer.allocUnsafeSlow(BUFFER_BYTES));
      this.writeBytes(bytes.subarray(0, at), () => this.written.push(bytes));
    }
  }

  private grow(size: number): void {
    const larger = Buffer.allocUnsafeSlow(2 * (this.at + size + SLACK_BYTES));
    this.bytes.copy(larger, 0, 0, this.at);
    this.use(larger);
  }

  private use(bytes: Buffer): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
