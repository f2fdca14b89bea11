/** Draws the boxed table of the verbose view. It looks like those of grid.ts, which are too slow to make for each record. */

import { type Paint, type Palette, type Terminal, wrap } from '../text.js';
import { type Prepared, prepare, type TextBuffer } from '../text-buffer.js';
import { type Filling, Stencil } from './stencil.js';

const TITLES = ['Field', 'Value', 'Unit', 'Meaning'];
const WIDEST_VALUE = 24;
const NARROWEST_MEANING = 14;
/** The bars and the spaces beside them. */
const FRAME_WIDTH = 13;
const MAX_BOXES = 1024;
/** Past this many drawn rows in all boxes, they are drawn afresh. */
const MAX_DRAWINGS = 16_000;

export class BoxRow {
  /** The row will come again, so its drawing is kept. */
  isKept = false;
  filling: Filling | undefined;

  /** A row that `spans` all columns has only a name. */
  constructor(
    readonly paint: Paint | undefined,
    readonly name: string,
    readonly spans = true,
    readonly value = '',
    readonly unit = '',
    readonly meaning = '',
  ) {}

  kept(filling?: Filling): this {
    this.filling = filling;
    this.isKept = true;
    return this;
  }
}

/** The frame for one set of column widths. */
class Box {
  readonly top: Prepared;
  readonly bottom: Prepared;
  readonly bottomOfSpan: Prepared;
  readonly belowTitles: Prepared;
  readonly belowTitlesAboveSpan: Prepared;
  /** Without these, `decode -v` takes nearly twice as long. */
  readonly drawings = new Map<BoxRow, Stencil>();
  private readonly spanWidth: number;

  constructor(
    private readonly widths: readonly number[],
    palette: Palette,
  ) {
    const rule = (left: string, join: string, right: string): string =>
      `${left}${widths.map((width) => '─'.repeat(width + 2)).join(join)}${right}\n`;
    const titles = TITLES.map((title, column) => padded(title, widths[column], palette.heading, column === 1));
    this.top = prepare(`${rule('┌', '┬', '┐')}│ ${titles.join(' │ ')} │\n`);
    this.belowTitles = prepare(rule('├', '┼', '┤'));
    this.belowTitlesAboveSpan = prepare(rule('├', '┴', '┤'));
    this.bottom = prepare(rule('└', '┴', '┘'));
    this.bottomOfSpan = prepare(rule('└', '─', '┘'));
    this.spanWidth = widths.reduce((sum, width) => sum + width, FRAME_WIDTH - 4);
  }

  draw({ spans, paint, name, value, unit, meaning }: BoxRow): string {
    const { widths, spanWidth } = this;
    if (spans)
      return fitted(name, spanWidth)
        .map((line) => `│ ${padded(line, spanWidth, paint)} │\n`)
        .join('');
    const meanings = fitted(meaning, widths[3]);
    let text = '';
    for (let line = 0; line < meanings.length || line * WIDEST_VALUE < value.length; line++) {
      const part = value.slice(line * WIDEST_VALUE, (line + 1) * WIDEST_VALUE);
      text += `│ ${line > 0 ? padded('', widths[0]) : padded(name, widths[0], paint)} │ ${padded(part, widths[1], undefined, true)} │ ${padded(line > 0 ? '' : unit, widths[2])} │ ${padded(meanings[line] ?? '', widths[3])} │\n`;
    }
    return text;
  }
}

function padded(text: string, width: number, paint?: Paint, isRight = false): string {
  const spaces = ' '.repeat(Math.max(0, width - text.length));
  const painted = paint ? paint(text) : text;
  return isRight ? spaces + painted : painted + spaces;
}

/** A word that is wider than its column goes on in the next line. */
function fitted(text: string, width: number): string[] {
  const lines = wrap(text, width);
  return lines.some((line) => line.length > width)
    ? wrap(text.replace(new RegExp(`\\S{${width}}(?=\\S)`, 'g'), '$& '), width)
    : lines;
}

export class BoxPrinter {
  private readonly boxes = new Map<number, Box>();
  private drawings = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly out: TextBuffer,
  ) {}

  print(rows: readonly BoxRow[]): void {
    const { out } = this;
    if (this.drawings > MAX_DRAWINGS || this.boxes.size > MAX_BOXES) {
      this.boxes.clear();
      this.drawings = 0;
    }
    const box = this.boxFor(rows);
    out.add(box.top);
    out.add(rows[0]?.spans ? box.belowTitlesAboveSpan : box.belowTitles);
    for (const row of rows) {
      if (row.isKept) this.drawing(row, box).addTo(out);
      else out.write(box.draw(row));
    }
    out.add(rows.at(-1)?.spans ? box.bottomOfSpan : box.bottom);
  }

  private drawing(row: BoxRow, box: Box): Stencil {
    let drawn = box.drawings.get(row);
    if (!drawn) {
      drawn = new Stencil(box.draw(row), row.filling);
      box.drawings.set(row, drawn);
      this.drawings++;
    }
    return drawn;
  }

  private boxFor(rows: readonly BoxRow[]): Box {
    let [name, value, unit, meaning] = TITLES.map((title) => title.length);
    for (const row of rows) {
      if (row.spans) continue;
      name = Math.max(name, row.name.length);
      value = Math.max(value, Math.min(WIDEST_VALUE, row.value.length));
      unit = Math.max(unit, row.unit.length);
      meaning = Math.max(meaning, row.meaning.length);
    }
    meaning = Math.min(meaning, Math.max(NARROWEST_MEANING, this.terminal.columns - FRAME_WIDTH - name - value - unit));
    const key = ((meaning * 64 + name) * 32 + value) * 16 + unit;
    const box = this.boxes.get(key) ?? new Box([name, value, unit, meaning], this.terminal.palette);
    this.boxes.set(key, box);
    return box;
  }
}
