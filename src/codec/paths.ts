import { joinPath } from './structure.js';

/** The path to a part of a record, such as `I090.NACP`. Each is made once, which spares the reader most of its string work. */
export class Path {
  static readonly RECORD = new Path('');

  private readonly children = new Map<string | number, Path>();

  private constructor(readonly text: string) {}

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
