import * as digits from './digits.js';

/**
 * Builds the source of code that writes text to the DataView `out` at `o`. Constant text is gathered, and stored
 * eight bytes at a time; a value of one digit is a hole in it.
 */
export class Emitter {
  private source = '';
  private pending = '';
  private holes = '';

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
      const words = Buffer.alloc(Math.ceil(this.pending.length / 8) * 8, ' ');
      words.write(this.pending, 'latin1');
      // Eight ASCII bytes are never a NaN, so they survive as a double.
      for (let at = 0; at < words.length; at += 8)
        this.source += `out.setFloat64(o+${at},${words.readDoubleLE(at)},true);`;
      this.source += `${this.holes}o+=${this.pending.length};`;
      this.pending = this.holes = '';
    }
    this.source += code;
    return this;
  }

  /** The source must end by returning what is wanted. It sees digits.ts, and `bindings` by their names. */
  compile<Compiled>(bindings: Record<string, unknown> = {}): Compiled {
    const scope = { ...digits, ...bindings };
    // As constants, the functions can be inlined.
    return new Function('scope', `'use strict';const{${Object.keys(scope)}}=scope;${this.code('').source}`)(scope);
  }
}
