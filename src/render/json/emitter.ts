import * as digits from './digits.js';

const WORD = new DataView(new ArrayBuffer(8));

/**
 * Builds the source of code that writes text to the DataView `out` at `o`. Constant text is gathered, and stored
 * eight bytes at a time; a value of one digit is a hole in it.
 */
export class Emitter {
  private source = '';
  private pending = '';
  private holes = '';
  private readonly words: number[] = [];

  text(text: string): this {
    this.pending += text;
    return this;
  }

  /** `expression` is from 0 to 9. */
  digit(expression: string): this {
    this.holes += `out.setUint8(o+${this.pending.length},48+${expression});`;
    return this.text('0');
  }

  /** Calls a function of digits.ts. */
  write(writer: keyof typeof digits, ...operands: (string | number)[]): this {
    return this.code(`o=${writer}(out,o,${operands});`);
  }

  code(code: string): this {
    if (this.pending) {
      for (let at = 0; at < this.pending.length; at += 8) {
        // Eight ASCII bytes are never a NaN, so they survive as a double.
        for (let byte = 0; byte < 8; byte++) WORD.setUint8(byte, this.pending.charCodeAt(at + byte) || 32);
        this.source += `out.setFloat64(o+${at},k${this.words.push(WORD.getFloat64(0, true)) - 1},true);`;
      }
      this.source += `${this.holes}o+=${this.pending.length};`;
      this.pending = this.holes = '';
    }
    this.source += code;
    return this;
  }

  /** The source must end by returning what is wanted. It sees digits.ts, and `bindings` by their names. */
  compile<Compiled>(bindings: Record<string, unknown> = {}): Compiled {
    const { source } = this.code('');
    const scope = Object.entries({ ...digits, ...bindings }).filter(([name]) => source.includes(name));
    // As constants they are folded into the code. As literals, the doubles would be slow to print and parse.
    const constants = [...scope.map(([name]) => name), ...this.words.map((_, index) => `k${index}`)].map(
      (name, index) => `const ${name}=c[${index}];`,
    );
    return new Function('c', `'use strict';${constants.join('')}${source}`)([
      ...scope.map(([, value]) => value),
      ...this.words,
    ]);
  }
}
