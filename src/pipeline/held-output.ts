import { SpillFile } from '../capture/io/spill-file.js';
import type { Output } from './output.js';

const PIECE_CHARACTERS = 1024 * 1024;

/** Text that may yet prove not to be wanted. It waits, in a temporary file if there is much, until it is released. */
export class HeldOutput {
  private text = '';
  private readonly spill = new SpillFile();
  private isReleased = false;
  private releasing: Promise<void> | undefined;

  constructor(private readonly output: Output) {}

  readonly write = (text: string): void => {
    if (this.isReleased) this.output.write(text);
    else this.text += text;
    if (this.text.length < PIECE_CHARACTERS) return;
    this.spill.append(Buffer.from(this.text));
    this.text = '';
  };

  /** Writes what has waited. Later text goes straight on. */
  release(): Promise<void> {
    this.releasing ??= this.writeHeld();
    return this.releasing;
  }

  private async writeHeld(): Promise<void> {
    const { spill, output } = this;
    for (let start = 0; start < spill.length; ) {
      const bytes = spill.read(start, Math.min(PIECE_CHARACTERS, spill.length - start));
      start += bytes.length;
      output.writeBytes(bytes);
      await output.drain(PIECE_CHARACTERS);
    }
    output.write(this.text);
    this.text = '';
    this.isReleased = true;
  }
}
