/** The annotated dump. Every byte of every block stands once in its left column. */

import { has } from '../../base/numbers.js';
import { printable } from '../../base/printable.js';
import { plural } from '../../base/wording.js';
import { blockLength } from '../../capture/block-headers.js';
import type { Span } from '../../capture/payload.js';
import { CATEGORIES } from '../../codec/categories.js';
import { CATEGORY, type RecordLayout } from '../../codec/editions.js';
import { type Problem, severityOf } from '../../codec/problems.js';
import { BROKEN, NOTICE_FLAGS, SPARE_BITS } from '../../codec/scan/flags.js';
import { type Slot, type SlotVisitor, visitParts } from '../../codec/slots.js';
import { BLOCK_HEADER_BYTES } from '../../codec/structure.js';
import { addressText, callsignText } from '../../codec/values.js';
import type { Block } from '../../framing/block.js';
import {
  afterHeader,
  type DamageFinding,
  type FindingSink,
  noticesOf,
  type RecordFinding,
  readingOf,
  shiftedReading,
  visitSlots,
} from '../../records/findings.js';
import { DAMAGE_HEX_BYTES } from '../../records/line.js';
import { placeText } from '../../records/place-text.js';
import { clockTime, isoTime } from '../../records/time-text.js';
import { viewOf } from '../../records/view.js';
import { contextNote, type Paint, type Palette, wrap } from '../text.js';
import type { TextBuffer } from '../text-buffer.js';
import { mopsVersionOf } from './describe.js';
import { BYTES_PER_ROW, DATA_WIDTH, HexRows, OFFSET_WIDTH } from './hex-rows.js';

const MESSAGE_WIDTH = 64;
const COLUMN_TITLES = `${'offset'.padStart(OFFSET_WIDTH)}  ${'bytes  bits'.padEnd(DATA_WIDTH)}  meaning\n`;

export class HexDumpPrinter implements FindingSink, SlotVisitor {
  private block: Block | undefined;
  private readonly rows: HexRows;
  /** The problems that have not been shown yet. */
  private problems: Problem[] = [];
  /** Where the first of them starts. */
  private firstProblem = Infinity;
  private hasHeading = false;

  constructor(
    private readonly palette: Palette,
    private readonly out: TextBuffer,
  ) {
    this.rows = new HexRows(palette, out);
  }

  record(record: RecordFinding<RecordLayout>): void {
    const { palette, rows } = this;
    const { block, layout, status } = record;
    const { address, callsign } = viewOf(record);
    const title = `${layout.category === CATEGORY ? 'Record' : 'Service record'}${has(address) ? ` ${addressText(address)}` : ''}${has(callsign) ? ` ${callsignText(callsign)}` : ''}`;
    this.problems = [...record.problems];
    this.enter(block, record.file);
    rows.note(`${palette.heading(title)}, edition ${layout.edition}: ${palette[status](status)}${contextNote(record)}`);
    this.markBefore(record.start);
    // Spare bits show in their own rows.
    if (record.flags & NOTICE_FLAGS & ~SPARE_BITS)
      this.problems.push(...noticesOf(record).filter(({ code }) => code !== 'spare-bits'));
    this.startRecord(layout, mopsVersionOf(record));
    visitSlots(record, this);
    const end = record.flags & BROKEN ? readingOf(record).end : record.end;
    if (end < record.end) rows.bytes(end, record.end, palette[status]('not read'));
    this.markBefore(Infinity, end);
    this.out.flushIfFull();
  }

  readonly service = this.record;

  damage(damage: DamageFinding): void {
    const { span, block, layout, problem, file } = damage;
    const { palette } = this;
    this.problems = [problem];
    if (block) this.enter(block, file);
    else this.heading(span, `Damage, ${plural(span.end - span.start, 'byte')}${contextNote(damage)}`, file);
    let start = afterHeader(damage);
    const reading = shiftedReading(damage);
    if (layout && reading) {
      this.rows.note(
        `${palette.heading('Broken record')}, edition ${layout.edition}: ${palette.error('values may be shifted')}`,
      );
      this.startRecord(layout, Number.NaN);
      visitParts(reading.parts, this);
      start = reading.end;
    }
    const end = Math.min(span.end, start + DAMAGE_HEX_BYTES);
    this.rows.bytes(start, end, palette.error('not read'));
    if (end < span.end) this.rows.row(end, '...', `and ${plural(span.end - end, 'more byte')}`);
    this.markBefore(Infinity);
    this.out.flushIfFull();
  }

  skipped(block: Block, file: string | undefined, records: readonly RecordFinding<RecordLayout>[]): void {
    for (const record of records) this.record(record);
    if (records.length > 0) return;
    this.enter(block, file);
    this.rows.bytes(block.start + BLOCK_HEADER_BYTES, block.end, this.palette.dim('another category, not decoded'));
    this.out.flushIfFull();
  }

  slot(slot: Slot, firstBit: number, bits: number): void {
    this.rows.slot(slot, firstBit, bits);
    if (firstBit + bits > 8 * this.firstProblem) this.markFor(slot, firstBit, bits);
  }

  private startRecord(layout: RecordLayout, mopsVersion: number): void {
    this.rows.startRecord(layout, mopsVersion);
    this.findFirstProblem();
  }

  private findFirstProblem(): void {
    this.firstProblem = this.problems.reduce((first, { start }) => Math.min(first, start), Infinity);
  }

  private enter(block: Block, file: string | undefined): void {
    if (block === this.block) return;
    this.heading(block, `Block ${block.number}`, file);
    this.block = block;
    if (block.isHeadless) return;
    const { bytes, start, end } = block;
    const title = CATEGORIES.find(({ number }) => number === bytes[start])?.title;
    const category = `CAT = ${bytes[start]}${title ? `  ${title}` : ''}`;
    this.rows.bytes(start, start + 1, category);
    const isWhole = end >= start + BLOCK_HEADER_BYTES;
    this.rows.bytes(
      start + 1,
      Math.min(end, start + BLOCK_HEADER_BYTES),
      isWhole ? `LEN = ${blockLength(bytes, start)}` : 'LEN, cut',
    );
    if (this.problems.length === 0) return;
    const [ofLength, rest] = [true, false].map((isOfLength) =>
      this.problems.filter(
        (problem) => (problem.start === start + 1 && problem.code !== 'broken-block') === isOfLength,
      ),
    );
    for (const problem of ofLength) this.mark(problem, 2);
    this.problems = rest;
  }

  private heading(span: Span, title: string, file: string | undefined): void {
    const { origin } = span;
    const { palette } = this;
    this.rows.span = span;
    this.block = undefined;
    const place = placeText({ file, line: origin.line, packet: origin.packet });
    let text = `${this.hasHeading ? '\n' : ''}${palette.heading(title)}${place && `  ${place}`}`;
    if (has(origin.seconds)) text += `  ${isoTime(origin)}`;
    if (has(origin.recordedTimeOfDay)) text += `  recorded ${clockTime(origin.recordedTimeOfDay)}`;
    if (origin.flow) text += `  ${origin.flow.src} > ${origin.flow.dst}`;
    this.out.write(`${text}\n`);
    if (!this.hasHeading) this.out.write(palette.dim(COLUMN_TITLES));
    this.hasHeading = true;
  }

  /** Marks the problems of the slot: those that name it, and those that end with its last byte. */
  private markFor({ path, kind }: Slot, firstBit: number, bits: number): void {
    const end = (firstBit + bits) / 8;
    const isHere = (problem: Problem): boolean =>
      problem.start < end &&
      problem.start < problem.end &&
      (problem.end <= end || (problem.path === path && kind === 'field'));
    const here = this.problems.filter(isHere);
    if (here.length === 0) return;
    this.problems = this.problems.filter((problem) => !here.includes(problem));
    for (const problem of here) this.mark(problem, Math.ceil(end) - Math.ceil(firstBit / 8));
    this.findFirstProblem();
  }

  private markBefore(limit: number, unreadFrom = Infinity): void {
    if (this.problems.length === 0) return;
    for (const problem of this.problems.filter(({ start }) => start < limit)) {
      this.mark(problem, problem.start >= unreadFrom ? (problem.end - unreadFrom) % BYTES_PER_ROW : 0);
    }
    this.problems = this.problems.filter(({ start }) => start >= limit);
  }

  private mark({ code, message }: Problem, bytes: number): void {
    const severity = severityOf(code);
    const paint: Paint = this.palette[severity];
    const carets = Array<string>(Math.max(1, Math.min(bytes, BYTES_PER_ROW)))
      .fill('^^')
      .join(' ');
    wrap(`${severity}[${code}]: ${printable(message)}`, MESSAGE_WIDTH).forEach((text, index) => {
      this.out.write(
        `${' '.repeat(OFFSET_WIDTH)}  ${paint(`${(index === 0 ? carets : '').padEnd(DATA_WIDTH)}  ${text}`)}\n`,
      );
    });
  }
}
