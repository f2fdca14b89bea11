/** Puts one whole screen together from the browser's state. */

import type { Columns } from '../../select/columns.js';
import type { Browser } from '../state/browser.js';
import { type Area, bodyOf, type Size } from '../state/panes.js';
import type { Sheet } from '../state/sheet.js';
import { drawBytes, drawTree } from './details.js';
import { fitted, heading, markedRow, type ScreenLine } from './line.js';
import { ListDrawer } from './list.js';
import { drawFooter, drawTitle } from './margins.js';

export interface Frame {
  /** One for each line of the screen. */
  lines: ScreenLine[];
  /** Where is typed, counted from 0. */
  caret?: { x: number; y: number };
}

export class FrameDrawer {
  private readonly list: ListDrawer;

  /** With `chosen`, the list has those columns. */
  constructor(chosen?: Columns) {
    this.list = new ListDrawer(chosen);
  }

  draw(browser: Browser): Frame {
    const { size, sheet, areas } = browser;
    const lines = Array.from({ length: size.height }, (): ScreenLine => []);
    const put = ({ top, width, height }: Area, drawn: readonly ScreenLine[]): void => {
      for (let row = 0; row <= height; row++) lines[top - 1 + row]?.push(...(drawn[row] ?? fitted([], width)));
    };
    lines[0] = drawTitle(browser);
    if (sheet) put(bodyOf(size), drawSheet(sheet, bodyOf(size)));
    else {
      if (areas.list) put(areas.list, this.list.draw(browser, areas.list));
      if (areas.tree) put(areas.tree, drawTree(browser, areas.tree));
      if (areas.bytes) put(areas.bytes, drawBytes(browser, areas.bytes));
    }
    const footer = drawFooter(browser);
    const top = Math.max(0, size.height - footer.lines.length);
    return {
      lines: [...lines.slice(0, top), ...footer.lines].slice(0, size.height),
      caret: footer.caret === undefined ? undefined : { x: footer.caret, y: top },
    };
  }
}

function drawSheet({ contents, lines, top, cursor }: Sheet, { width, height }: Size): ScreenLine[] {
  const end = Math.min(lines.length, top + height);
  const part = lines.length > height ? ` (lines ${top + 1} to ${end} of ${lines.length})` : '';
  const rows = lines.slice(top, end).map(({ text, severity }, row) => {
    const line = [{ text: ` ${text}`, tone: severity }];
    if (cursor === undefined) return fitted(line, width);
    return markedRow(line, width, { status: severity, isCursor: top + row === cursor, hasFocus: true });
  });
  return [heading([{ text: contents.title, tone: 'heading' }, { text: part }], width, true), ...rows];
}
