import { Code } from '../../base/code.js';
import { plus } from '../../codec/expressions.js';
import * as digits from './digits.js';

const WRITERS = { ...digits };
const WORD = new DataView(new ArrayBuffer(8));

/**
 * Code that writes text to the DataView `out` at `put`. Constant text is gathered until the next line of code, and
 * stored eight bytes at a time; a value of one digit is a hole in it.
 */
export class Emitter extends Code {
  private pending = '';
  private holes: string[] = [];
  private words = 0;

  text(text: string): this {
    this.pending += text;
    return this;
  }

  /** `expression` is from 0 to 9. */
  digit(expression: string): this {
    this.holes.push(`out.setUint8(${plus('put', this.pending.length)}, 48 + ${expression});`);
    return this.text('0');
  }

  /** Calls a function of digits.ts. */
  write(writer: keyof typeof digits, ...operands: (string | number)[]): this {
    return this.line(`put = ${this.constant(writer, WRITERS[writer])}(out, put, ${operands.join(', ')});`);
  }

  override block(head: string, body: () => void): this {
    return super.block(head, () => {
      body();
      this.storeText();
    });
  }

  override line(text: string): this {
    this.storeText();
    return super.line(text);
  }

  private storeText(): void {
    const { pending } = this;
    if (!pending) return;
    for (let at = 0; at < pending.length; at += 8) {
      // Eight ASCII bytes are never a NaN, so they survive as a double. As literals, those would be slow to parse.
      for (let byte = 0; byte < 8; byte++) WORD.setUint8(byte, pending.charCodeAt(at + byte) || 32);
      const word = this.constant(`text${this.words++}`, WORD.getFloat64(0, true));
      super.line(
        `out.setFloat64(${plus('put', at)}, ${word}, true); // ${pending.slice(at, at + 8).replace('\n', '\\n')}`,
      );
    }
    for (const hole of this.holes) super.line(hole);
    super.line(`put += ${pending.length};`);
    this.pending = '';
    this.holes = [];
  }
}
