import { LIMITS } from '../limits.js';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

const SNIFFED_BYTES = 4;

/** By the byte-order mark or, without one, by where the zero bytes of ASCII characters fall. */
export function encodingOf(head: Uint8Array): Encoding {
  const [a, b, c, d] = head;
  if ((a === 0xff && b === 0xfe) || (a && !b && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (!a && b && !c && d)) return 'utf-16be';
  return 'utf-8';
}

/** Cuts UTF-8 or UTF-16 text into lines. A line past the limit is passed on as undefined. */
export class TextLines {
  private head = new Uint8Array(0);
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private partial: string | undefined = '';
  private afterReturn = false;
  private count = 0;

  constructor(private readonly onLine: (text: string | undefined, number: number) => void) {}

  push(chunk: Uint8Array, isLast = false): void {
    let bytes = chunk;
    if (!this.decoder) {
      bytes = this.head = Buffer.concat([this.head, chunk]);
      if (bytes.length < SNIFFED_BYTES && !isLast) return;
      this.decoder = new TextDecoder(encodingOf(bytes));
    }
    const text = this.decoder.decode(bytes, { stream: !isLast });
    const pieces = text
      .slice(this.afterReturn && text.startsWith('\n') ? 1 : 0)
      .split(text.includes('\r') ? /\r\n|\r|\n/ : '\n');
    if (text) this.afterReturn = text.endsWith('\r');
    pieces.forEach((piece, index) => {
      if (index > 0) this.finishLine();
      const fits = this.partial !== undefined && this.partial.length + piece.length <= LIMITS.lineCharacters;
      this.partial = fits ? this.partial + piece : undefined;
    });
  }

  end(): void {
    this.push(new Uint8Array(0), true);
    if (this.partial !== '') this.finishLine();
  }

  private finishLine(): void {
    // Files that were joined have a byte-order mark at the start of each.
    this.onLine(this.partial?.replace(/^\uFEFF/, ''), ++this.count);
    this.partial = '';
  }
}
