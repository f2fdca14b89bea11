import { clamp } from '../../base/numbers.js';
import type { Severity } from '../../codec/problems.js';
import type { Pane, Size } from './panes.js';

export interface SheetLine {
  text: string;
  severity?: Severity;
}

export interface SheetContents {
  title: string;
  linesFor(width: number): SheetLine[];
  /** If the lines can be chosen: the keys that act on the chosen one, each with a word for the bottom line. */
  choices?: Readonly<Record<string, [word: string, act: (line: number) => void]>>;
}

/** Text that lies over the panes until it is closed. */
export class Sheet implements Pane {
  lines: SheetLine[] = [];
  top = 0;
  /** Undefined if there is nothing to choose. */
  cursor: number | undefined;
  private width = 0;
  private height = 1;

  constructor(readonly contents: SheetContents) {
    this.cursor = contents.choices && 0;
  }

  refresh({ width, height }: Size): void {
    if (width !== this.width) this.lines = this.contents.linesFor(width);
    [this.width, this.height] = [width, height];
    if (this.cursor !== undefined) {
      this.cursor = clamp(this.cursor, 0, this.lines.length - 1);
      this.top = clamp(this.top, this.cursor + 1 - height, this.cursor);
    }
    this.top = clamp(this.top, 0, this.lines.length - height);
  }

  move(rows: number): void {
    if (this.cursor === undefined) this.top += rows;
    else this.cursor += rows;
  }

  scroll(rows: number): void {
    this.top += rows;
    if (this.cursor !== undefined) this.cursor += rows;
  }

  toStart(): void {
    this.move(-this.lines.length);
  }

  toEnd(): void {
    this.move(this.lines.length);
  }

  sideways(direction: number): void {
    this.scroll(direction * this.height);
  }

  /** A click on the chosen line does what Enter does. */
  click(row: number): void {
    if (this.cursor === this.top + row) this.choose('ENTER');
    else if (this.cursor !== undefined && this.top + row < this.lines.length) this.cursor = this.top + row;
  }

  /** Says whether the key is one that acts on the chosen line. */
  choose(key: string): boolean {
    const choice = this.contents.choices?.[key];
    if (choice && this.cursor !== undefined) choice[1](this.cursor);
    return choice !== undefined;
  }
}
