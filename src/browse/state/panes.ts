/** Where the panes lie on the screen. */

import { clamp } from '../../base/numbers.js';

export const PANE_NAMES = ['list', 'tree', 'bytes'] as const;
export type PaneName = (typeof PANE_NAMES)[number];

export interface Size {
  width: number;
  height: number;
}

/** Counted from 0. A pane's heading is the line above it. */
export interface Area extends Size {
  left: number;
  top: number;
}

/** The title is above the panes. The status and the keys are below them. */
const [TITLE_LINES, FOOTER_LINES] = [1, 2];
/** Sixteen bytes and their offset. */
const BYTES_WIDTH = 62;
/** From this width on, the tree has its 80 columns with the bytes beside it. */
const SIDE_BY_SIDE_WIDTH = 80 + BYTES_WIDTH;
/** With fewer lines, there is room for one pane only. */
const THREE_PANES_HEIGHT = 15;

/** All between the title and the footer, under a heading. */
export function bodyOf({ width, height }: Size): Area {
  return { left: 0, top: TITLE_LINES + 1, width, height: Math.max(1, height - TITLE_LINES - 1 - FOOTER_LINES) };
}

/** A pane that is not shown has no area. */
export function areasOf(size: Size, focus: PaneName, isZoomed: boolean): Partial<Record<PaneName, Area>> {
  const body = bodyOf(size);
  if (isZoomed || size.height < THREE_PANES_HEIGHT) return { [focus]: body };
  if (size.width >= SIDE_BY_SIDE_WIDTH) {
    const list = { ...body, height: Math.floor(0.45 * body.height) };
    const lower = { top: list.top + list.height + 1, height: body.height - list.height - 1 };
    const width = size.width - BYTES_WIDTH;
    return { list, tree: { ...lower, left: 0, width }, bytes: { ...lower, left: width, width: BYTES_WIDTH } };
  }
  const lines = body.height - 2;
  const bytesHeight = clamp(Math.floor(lines / 6), 2, 8);
  const list = { ...body, height: Math.floor((lines - bytesHeight) / 2) };
  const tree = { ...body, top: list.top + list.height + 1, height: lines - bytesHeight - list.height };
  return { list, tree, bytes: { ...body, top: tree.top + tree.height + 1, height: bytesHeight } };
}

/** What the keys and the mouse do to any pane, and to a sheet. */
export interface Pane {
  /** Moves the cursor by so many rows, and the view only if it must. */
  move(rows: number): void;
  /** Moves the view, and the cursor with it. */
  scroll(rows: number): void;
  toStart(): void;
  toEnd(): void;
  /** Left is -1, and right 1. */
  sideways(direction: number): void;
  /** At a row and column of its area. */
  click(row: number, column: number): void;
}
