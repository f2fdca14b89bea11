import { clamp } from '../../base/numbers.js';
import { BLOCK_HEADER_BYTES } from '../../codec/structure.js';
import type { Entry } from '../store/entry.js';
import type { Pane, Size } from './panes.js';
import type { TreePane } from './tree-pane.js';

/** Room for offsets below ten thousand million. */
export const OFFSET_COLUMNS = 10;
/** A byte is two digits, after a space or a bracket. One more space follows the offset. */
export const [BYTE_COLUMNS, FIRST_BYTE_COLUMN] = [3, OFFSET_COLUMNS + 1];

/** The view of an entry's bytes. It follows the tree's cursor until it is scrolled. */
export class BytesPane implements Pane {
  /** The indexes in the entry's bytes at which the rows in view start, and at which the last row of all ends. */
  rows: number[] = [];
  end = 0;
  perRow = 16;
  /** The bytes that the selected bits lie in. Where bytes are missing, there are none, but they have a place. */
  marked: { start: number; end: number } | undefined;
  private top = 0;
  private subject = '';

  constructor(private readonly tree: TreePane) {}

  refresh(entry: Entry | undefined, { width, height }: Size): void {
    this.rows = [];
    if (!entry) return;
    const { span, block } = entry;
    const bits = this.tree.cursor?.bits;
    const marked = bits && { start: Math.floor(bits.first / 8), end: Math.ceil((bits.first + bits.count) / 8) };
    // CAT and LEN go with the block's first record, and a problem of the block may lie outside the record.
    const isFirst = block && !block.isHeadless && span.start === block.start + BLOCK_HEADER_BYTES;
    const outer = block && !block.isHeadless ? block : span;
    const start = clamp(marked?.start ?? span.start, outer.start, isFirst ? block.start : span.start);
    this.end = Math.min(span.bytes.length, clamp(marked?.end ?? span.end, span.end, outer.end));
    this.marked = marked;
    this.perRow = [32, 16, 8].find((count) => FIRST_BYTE_COLUMN + count * BYTE_COLUMNS < width) ?? 4;

    const rowOf = (index: number): number => Math.floor((index - start) / this.perRow);
    const subject = `${entry.index} ${this.tree.cursor?.key} ${height} ${this.perRow}`;
    if (subject !== this.subject)
      this.top = marked
        ? Math.min(rowOf(marked.start), clamp(this.top, rowOf(marked.end - 1) + 1 - height, Infinity))
        : 0;
    this.subject = subject;
    this.top = clamp(this.top, 0, rowOf(this.end - 1) + 1 - height);
    for (let at = start + this.top * this.perRow; at < this.end && this.rows.length < height; at += this.perRow)
      this.rows.push(at);
  }

  move(rows: number): void {
    this.top += rows;
  }

  scroll(rows: number): void {
    this.move(rows);
  }

  toStart(): void {
    this.top = 0;
  }

  toEnd(): void {
    this.top = Infinity;
  }

  /** Goes from field to field. */
  sideways(direction: number): void {
    this.tree.move(direction);
  }

  click(row: number, column: number): void {
    const byte = Math.floor((column - FIRST_BYTE_COLUMN) / BYTE_COLUMNS);
    if (row < this.rows.length && byte >= 0 && byte < this.perRow) this.tree.selectByte(this.rows[row] + byte);
  }
}
