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
/** A feed's records have a few sets of widths between them. */
const MAX_DRAWINGS = 8;

export class BoxRow {
  /** The box that it was last drawn in, and how. */
  box: Box | undefined;
  drawn!: Stencil;
  /** Set for a row that will come again. */
  drawings: Map<Box, Stencil> | undefined;
  private filling: Filling | undefined;
  /** Of its cells. They are kept as numbers, as each record asks for them. */
  nameWidth: number;
  valueWidth: number;
  unitWidth: number;
  meaningWidth: number;
  /** Set if it stands for several rows. */
  inner: readonly BoxRow[] | undefined;

  /** A row that `spans` all columns has only a name. */
  constructor(
    readonly paint: Paint | undefined,
    readonly name: string,
    readonly spans = true,
    readonly value = '',
    readonly unit = '',
    readonly meaning = '',
  ) {
    this.nameWidth = spans ? 0 : name.length;
    this.valueWidth = Math.min(WIDEST_VALUE, value.length);
    this.unitWidth = unit.length;
    this.meaningWidth = meaning.length;
  }

  static of(inner: readonly BoxRow[]): BoxRow {
    const row = new BoxRow(undefined, '', false);
    row.inner = inner;
    for (const width of ['nameWidth', 'valueWidth', 'unitWidth', 'meaningWidth'] as const)
      row[width] = Math.max(0, ...inner.map((one) => one[width]));
    return row;
  }

  kept(filling?: Filling): this {
    this.filling = filling;
    this.drawings = new Map();
    return this;
  }

  drawIn(box: Box): Stencil {
    const drawings = this.drawings as Map<Box, Stencil>;
    if (!drawings.has(box)) {
      if (drawings.size >= MAX_DRAWINGS) drawings.clear();
      drawings.set(box, new Stencil(box.draw(this), this.filling));
    }
    this.box = box;
    this.drawn = drawings.get(box) as Stencil;
    return this.drawn;
  }
}

/** The frame for one set of column widths. */
class Box {
  readonly top: Prepared;
  readonly bottom: Prepared;
  readonly bottomOfSpan: Prepared;
  readonly belowTitles: Prepared;
  readonly belowTitlesAboveSpan: Prepared;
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

  draw({ inner, spans, paint, name, value, unit, meaning }: BoxRow): string {
    if (inner) return inner.map((row) => this.draw(row)).join('');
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

const SPACES: string[] = [];

function padded(text: string, width: number, paint?: Paint, isRight = false): string {
  const missing = Math.max(0, width - text.length);
  SPACES[missing] ??= ' '.repeat(missing);
  const painted = paint ? paint(text) : text;
  return isRight ? SPACES[missing] + painted : painted + SPACES[missing];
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

  constructor(
    private readonly terminal: Terminal,
    private readonly out: TextBuffer,
  ) {}

  print(rows: readonly BoxRow[]): void {
    const { out } = this;
    const box = this.boxFor(rows);
    out.add(box.top);
    out.add(rows[0]?.spans ? box.belowTitlesAboveSpan : box.belowTitles);
    for (const row of rows) {
      if (row.drawings) (row.box === box ? row.drawn : row.drawIn(box)).addTo(out);
      else out.write(box.draw(row));
    }
    out.add(rows.at(-1)?.spans ? box.bottomOfSpan : box.bottom);
  }

  private boxFor(rows: readonly BoxRow[]): Box {
    let [name, value, unit, meaning] = TITLES.map((title) => title.length);
    for (const row of rows) {
      name = Math.max(name, row.nameWidth);
      value = Math.max(value, row.valueWidth);
      unit = Math.max(unit, row.unitWidth);
      meaning = Math.max(meaning, row.meaningWidth);
    }
    meaning = Math.min(meaning, Math.max(NARROWEST_MEANING, this.terminal.columns - FRAME_WIDTH - name - value - unit));
    const key = ((meaning * 64 + name) * 32 + value) * 16 + unit;
    const box = this.boxes.get(key) ?? new Box([name, value, unit, meaning], this.terminal.palette);
    if (this.boxes.size >= MAX_BOXES) this.boxes.clear();
    this.boxes.set(key, box);
    return box;
  }
}
