import { DIGEST_KEY_BY_PATH, type DigestKey } from './digest.js';
import { joinPath } from './structure.js';

/** A place in a record, such as `I090.NACP`. Each is made once, which spares the reader most of its string work. */
export class Path {
  static readonly RECORD = new Path('');

  /** Where the digest keeps the value here, and the index at which the item here starts. */
  readonly valueKey: DigestKey | undefined;
  readonly startKey: DigestKey | undefined;
  private readonly children = new Map<string | number, Path>();

  private constructor(readonly text: string) {
    this.valueKey = DIGEST_KEY_BY_PATH.get(text);
    this.startKey = DIGEST_KEY_BY_PATH.get(`@${text}`);
  }

  /** A field by its name, or an entry by its index. */
  child(step: string | number): Path {
    let child = this.children.get(step);
    if (!child) {
      child = new Path(typeof step === 'number' ? `${this.text}[${step}]` : joinPath(this.text, step));
      this.children.set(step, child);
    }
    return child;
  }
}
