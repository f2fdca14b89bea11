/** Draws the two panes of the selected entry: its tree and its bytes. Each starts with its heading. */

import { groupDigits, plural } from '../../base/wording.js';
import { offsetAt } from '../../capture/payload.js';
import { spacedHex } from '../../render/text.js';
import { bitPattern } from '../../render/views/describe.js';
import type { Browser } from '../state/browser.js';
import { type BytesPane, OFFSET_COLUMNS } from '../state/bytes-pane.js';
import type { Size } from '../state/panes.js';
import type { TreeNode } from '../state/tree.js';
import { type Entry, statusOfEntry } from '../store/entry.js';
import { fitted, heading, markedRow, type ScreenLine } from './line.js';

/** More bits than this do not fit in the heading, and are whole bytes anyway. */
const MAX_PATTERN_BITS = 48;

export function drawTree({ tree, entry, focus }: Browser, { width }: Size): ScreenLine[] {
  const hasFocus = focus === 'tree';
  const status = entry ? statusOfEntry(entry) : 'ok';
  const title: ScreenLine = tree.tree
    ? [
        { text: `${tree.tree.title}: `, tone: 'heading' },
        { text: status, tone: status },
      ]
    : [{ text: 'No entry' }];
  const rows = tree.lines.map(({ node, isFirst, lead, text, caption }) => {
    const isItem = node.item === node.key;
    const line: ScreenLine = [
      { text: lead },
      { text, tone: node.severity ?? (isItem ? 'name' : undefined) },
      { text: caption, tone: 'dim' },
    ];
    const isCursor = node === tree.cursor;
    return markedRow(line, width, { status: node.severity, isCursor, hasFocus, isContinued: !isFirst });
  });
  return [heading(title, width, hasFocus), ...rows];
}

export function drawBytes({ bytes, tree, entry, focus }: Browser, { width }: Size): ScreenLine[] {
  const title = heading(
    [{ text: 'Bytes', tone: 'heading' }, ...(entry ? bitsText(entry, tree.cursor) : [])],
    width,
    focus === 'bytes',
  );
  return [title, ...(entry ? bytes.rows.map((start) => fitted(bytesRow(entry, bytes, start), width)) : [])];
}

/** Which bits are selected. A dot stands for each other bit of their bytes. */
function bitsText({ span }: Entry, node: TreeNode | undefined): ScreenLine {
  const left = span.end - span.bytes.length;
  const cut = left > 0 ? [{ text: `, but for the last ${groupDigits(left)}` }] : [];
  if (!node?.bits) return cut;
  const { first, count } = node.bits;
  const place = `${node.label ?? node.code} at offset ${offsetAt(span, Math.floor(first / 8))}`;
  if (node.code || count > MAX_PATTERN_BITS)
    return [...cut, { text: `  ${place}${count > 0 ? `, ${plural(count / 8, 'byte')}` : ''}` }];
  const parts = bitPattern(span.bytes, first, count).split(/([01][01 ]*[01]|[01])/);
  const lead = count > 16 ? node.label : place;
  return [{ text: `  ${lead}: ` }, ...parts.map((text, index) => ({ text, isInverse: index === 1 }))];
}

/** Brackets stand round the selected bytes, and a caret where bytes are missing. The block's other bytes are dim. */
function bytesRow({ span }: Entry, { end, perRow, marked }: BytesPane, start: number): ScreenLine {
  const line: ScreenLine = [{ text: `${String(offsetAt(span, start)).padStart(OFFSET_COLUMNS)} `, tone: 'dim' }];
  const stop = Math.min(end, start + perRow);
  const isMarked = (index: number): boolean => marked !== undefined && index >= marked.start && index < marked.end;
  for (let index = start; index <= stop; index++) {
    const [isInRow, followsMarked] = [index < stop, index > start && isMarked(index - 1)];
    let gap = ' ';
    if (index === marked?.start && (isInRow || index === end)) gap = marked.end > index ? '[' : '^';
    else if (index === marked?.end && followsMarked) gap = ']';
    line.push({ text: gap, isInverse: followsMarked && isInRow && isMarked(index) });
    if (!isInRow) break;
    const tone = isMarked(index) || (index >= span.start && index < span.end) ? undefined : 'dim';
    line.push({ text: spacedHex(span.bytes, index, index + 1), tone, isInverse: isMarked(index) });
  }
  return line;
}
