/** One table a record, with every field. */

import { printable } from '../../base/printable.js';
import { plural } from '../../base/wording.js';
import type { RecordLayout } from '../../codec/editions.js';
import { type Slot, type SlotVisitor, UNNUMBERED } from '../../codec/slots.js';
import {
  type DamageFinding,
  type FindingSink,
  type RecordFinding,
  type Status,
  visitSlots,
} from '../../records/findings.js';
import { damageLine, type Place, placeOf } from '../../records/line.js';
import { type LineProblem, lineProblems } from '../../records/line-problems.js';
import { recordTitle } from '../../records/marks.js';
import { placeText } from '../../records/place-text.js';
import { contextNote, type Terminal, wrap } from '../text.js';
import type { TextBuffer } from '../text-buffer.js';
import { BoxPrinter, BoxRow } from './box.js';
import { captionOf, describeSlot, itemHeading, mopsVersionOf } from './describe.js';
import { SlotCache } from './slot-cache.js';
import type { Filling } from './stencil.js';

export class VerbosePrinter implements FindingSink, SlotVisitor {
  private readonly box: BoxPrinter;
  private readonly fieldRows = new SlotCache((slot, firstBit, bits, filling) =>
    this.rowOf(slot, firstBit, bits, filling).kept(filling),
  );
  /** Keeping the headings of items saves `decode -v` nearly a fifth of its time. */
  private readonly headings = new Map<Slot, BoxRow>();
  /** Of the record at hand. */
  private layout!: RecordLayout;
  private rows: BoxRow[] = [];
  private item = '';
  private unshown: readonly LineProblem[] = [];

  constructor(
    private readonly terminal: Terminal,
    private readonly out: TextBuffer,
  ) {
    this.box = new BoxPrinter(terminal, out);
  }

  record(record: RecordFinding<RecordLayout>): void {
    const { layout, block, status } = record;
    this.layout = layout;
    this.rows = [];
    this.item = '';
    this.unshown = lineProblems(record);
    this.fieldRows.startRecord(block.bytes, mopsVersionOf(record));
    visitSlots(record, this);
    this.heading(recordTitle(record) + contextNote(record), placeOf(block, record.start, block, record.file), status);
    if (this.rows.length > 0) this.box.print(this.rows);
    this.notes(this.unshown);
  }

  readonly service = this.record;

  damage(damage: DamageFinding): void {
    const line = damageLine(damage);
    this.heading(`Damage, ${plural(line.length, 'byte')}${contextNote(damage)}`, line, line.status);
    this.notes(line.problems);
  }

  slot(slot: Slot, firstBit: number, bits: number): void {
    const { path, field, item } = slot;
    if (!field && slot.kind !== 'bytes') return;
    if (item !== this.item && (path !== item || !field))
      this.rows.push(this.headings.get(slot) ?? this.headingOf(slot));
    this.item = item;
    this.rows.push(this.fieldRows.get(slot, firstBit, bits) ?? this.rowOf(slot, firstBit, bits));
    if (this.unshown.length > 0) this.addProblems(path);
  }

  private headingOf(slot: Slot): BoxRow {
    const row = new BoxRow(this.terminal.palette.name, itemHeading(this.layout, slot.item));
    if (slot.number !== UNNUMBERED) this.headings.set(slot, row.kept());
    return row;
  }

  private rowOf(slot: Slot, firstBit: number, bits: number, filling?: Filling): BoxRow {
    const { path, field } = slot;
    const { bytes, mopsVersion } = this.fieldRows;
    const paint = path === slot.item ? this.terminal.palette.name : undefined;
    if (!field) return new BoxRow(paint, path, false, String(slot.valueAt(bytes, firstBit, bits)));
    const { value, unit, meaning } =
      filling?.descriptionWithHoles ?? describeSlot(slot, field, bytes, firstBit, mopsVersion);
    return new BoxRow(paint, path, false, value, unit, captionOf(this.layout, slot, field, meaning));
  }

  private addProblems(path: string): void {
    const here = this.unshown.filter((problem) => problem.path === path);
    for (const problem of here)
      this.rows.push(new BoxRow(this.terminal.palette[problem.severity], `^ ${wording(problem)}`));
    if (here.length > 0) this.unshown = this.unshown.filter((problem) => problem.path !== path);
  }

  private heading(title: string, place: Place, status: Status): void {
    const { palette } = this.terminal;
    const route = [place.time, place.src && `${place.src} > ${place.dst}`].filter(Boolean).join('  ');
    this.out.write(
      `${palette.heading(title)}, ${placeText(place)}: ${palette[status](status)}\n${route && `${route}\n`}`,
    );
  }

  private notes(problems: readonly LineProblem[]): void {
    const { palette, columns } = this.terminal;
    for (const problem of problems)
      for (const text of wrap(wording(problem), columns)) this.out.write(`${palette[problem.severity](text)}\n`);
    this.out.write('\n');
    this.out.flushIfFull();
  }
}

function wording({ severity, code, offset, message }: LineProblem): string {
  return `${severity}[${code}] at offset ${offset}: ${printable(message)}`;
}
