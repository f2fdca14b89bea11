import { clamp } from '../../base/numbers.js';
import { printable } from '../../base/printable.js';
import type { ProblemCode } from '../../codec/problems.js';
import { wrap } from '../../render/text.js';
import type { Entry } from '../store/entry.js';
import type { Pane, Size } from './panes.js';
import { PLACE_NODE, type Tree, type TreeNode, treeOf } from './tree.js';

/** One line on the screen. A node that is too long for one has several. */
export interface TreeLine {
  node: TreeNode;
  isFirst: boolean;
  /** The indent, and the sign of a node that can be folded. */
  lead: string;
  text: string;
  caption: string;
}

/** The marks of the cursor and of a problem stand before each line of the list and the tree. */
export const GUTTER_WIDTH = 2;

/** The cursor, the folds and the view of the tree. They carry over from entry to entry, to watch one field. */
export class TreePane implements Pane {
  tree: Tree | undefined;
  cursor: TreeNode | undefined;
  /** Those in view. */
  lines: TreeLine[] = [];
  /** The nodes that are not folded away. */
  private open: TreeNode[] = [];
  private readonly folded = new Set([PLACE_NODE]);
  private wantedKey: string | undefined;
  private wantedRow = 0;
  private row = 0;

  refresh(entry: Entry | undefined, { width, height }: Size): void {
    this.tree = entry && treeOf(entry);
    const lines = (this.tree?.nodes ?? []).flatMap((node) => [
      ...this.linesOf(node, 0, width),
      ...(this.folded.has(node.key) ? [] : node.children.flatMap((child) => this.linesOf(child, 1, width))),
    ]);
    this.open = lines.flatMap(({ node, isFirst }) => (isFirst ? [node] : []));
    const keyed = (key: string | undefined): TreeNode | undefined => this.open.find((node) => node.key === key);
    this.cursor = keyed(this.wantedKey) ?? keyed(this.wantedKey?.split(/[.[ ]/)[0]) ?? this.open[0];
    const first = lines.findIndex(({ node }) => node === this.cursor);
    const ownLines = lines.filter(({ node }) => node === this.cursor).length;
    const top = clamp(first - clamp(this.wantedRow, 0, height - ownLines), 0, lines.length - height);
    this.row = first - top;
    this.lines = lines.slice(top, top + height);
  }

  move(rows: number): void {
    const node = this.nodeAway(rows);
    const row = this.lines.findIndex((line) => line.node === node && line.isFirst);
    if (node) this.select(node, row >= 0 ? row : rows > 0 ? Infinity : 0);
  }

  scroll(rows: number): void {
    const node = this.nodeAway(rows);
    if (node) this.select(node, this.row);
  }

  /** The problems come first, so this shows them in any entry. */
  toStart(): void {
    this.wantedKey = undefined;
    this.wantedRow = 0;
  }

  toEnd(): void {
    this.move(Infinity);
  }

  /** Left folds a node, or goes to the one above it. Right opens it. */
  sideways(direction: number): void {
    const { cursor } = this;
    const parent = this.tree?.nodes.find(({ children }) => cursor && children.includes(cursor));
    if (direction < 0 && parent && cursor) this.move(this.open.indexOf(parent) - this.open.indexOf(cursor));
    else if (cursor && this.folded.has(cursor.key) === direction > 0) this.toggleFold();
  }

  click(row: number, column: number): void {
    const node = this.lines[row]?.node;
    if (!node) return;
    const isOnSign = column < GUTTER_WIDTH + 2 || node === this.cursor;
    this.select(
      node,
      this.lines.findIndex((line) => line.node === node),
    );
    if (isOnSign) this.toggleFold();
  }

  toggleFold(): void {
    const { cursor } = this;
    if (!cursor?.children.length) return;
    if (!this.folded.delete(cursor.key)) this.folded.add(cursor.key);
    if (this.wantedKey !== cursor.key) this.select(cursor, this.row);
  }

  selectProblem(code: ProblemCode): void {
    const node = this.open.find((candidate) => candidate.code === code);
    if (node) this.select(node, Infinity);
  }

  /** Selects the first field that has bits in the byte at this index, or else the item that does. */
  selectByte(index: number): void {
    const isThere = ({ bits, code }: TreeNode): boolean =>
      !code && bits !== undefined && bits.first < 8 * (index + 1) && bits.first + bits.count > 8 * index;
    const item = this.tree?.nodes.find(isThere);
    if (!item) return;
    this.folded.delete(item.key);
    this.select(item.children.find(isThere) ?? item, Math.floor(this.lines.length / 2));
  }

  private select(node: TreeNode, row: number): void {
    this.cursor = node;
    this.wantedKey = node.key;
    this.wantedRow = row;
  }

  private nodeAway(count: number): TreeNode | undefined {
    return this.cursor && this.open[clamp(this.open.indexOf(this.cursor) + count, 0, this.open.length - 1)];
  }

  private linesOf(node: TreeNode, depth: number, width: number): TreeLine[] {
    const sign = node.children.length === 0 ? ' ' : this.folded.has(node.key) ? '+' : '-';
    const lead = `${'  '.repeat(depth)}${sign} `;
    const text = printable(node.text);
    const whole = node.caption ? `${text}  ${printable(node.caption)}` : text;
    const room = width - GUTTER_WIDTH - lead.length;
    // Lines after the first are indented further.
    const [first] = wrap(whole, room);
    const rest = first.length < whole.length ? wrap(whole.slice(first.length + 1), room - 2) : [];
    let start = 0;
    return [first, ...rest].map((part, index) => {
      const captionAt = Math.max(0, text.length - start);
      start += part.length + 1;
      return {
        node,
        isFirst: index === 0,
        lead: index === 0 ? lead : ' '.repeat(lead.length + 2),
        text: part.slice(0, captionAt),
        caption: part.slice(captionAt),
      };
    });
  }
}
