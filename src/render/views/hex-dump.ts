/** The annotated dump. Every byte of every block stands once in its left column. */

import { blockLength } from '../../capture/block-headers.js';
import { offsetAt, type Span } from '../../capture/payload.js';
import type { Layout } from '../../codec/editions.js';
import { has } from '../../codec/numbers.js';
import { type Problem, severityOf } from '../../codec/problems.js';
import { type Part, type Reading, readRecord } from '../../codec/reader.js';
import { BLOCK_HEADER_BYTES, CATEGORY, itemOf } from '../../codec/structure.js';
import { addressText, callsignText, readBits, withUnit } from '../../codec/values.js';
import { plural } from '../../codec/wording.js';
import type { Block } from '../../framing/block.js';
import { type DamageFinding, type FindingSink, type RecordFinding, readingOf } from '../../records/findings.js';
import { viewOf } from '../../records/view.js';
import { DAMAGE_HEX_BYTES } from '../line.js';
import {
  clockTime,
  isoTime,
  type Paint,
  type Palette,
  placeText,
  printable,
  spacedHex,
  type Write,
  wrap,
} from '../text.js';
import { captionOf, describeField, itemHeading, mopsVersionOf, nameInItem } from './describe.js';

const OFFSET_WIDTH = 8;
/** Two bytes and their sixteen bits, or up to eight bytes. */
const DATA_WIDTH = 24;
const BYTES_PER_ROW = 8;
const MESSAGE_WIDTH = 64;

export class HexDumpPrinter implements FindingSink {
  private block: Block | undefined;
  private span!: Span;
  /** The problems that have not been shown yet. */
  private problems: Problem[] = [];
  private hasHeading = false;

  constructor(
    private readonly palette: Palette,
    private readonly write: Write,
  ) {}

  record(record: RecordFinding): void {
    const { palette } = this;
    const { block, layout, status } = record;
    const view = viewOf(record);
    const reading = readingOf(record, true);
    this.problems = [...record.problems];
    this.enter(block, record.file);
    const target = [
      has(view.address) && addressText(view.address),
      has(view.callsign) && callsignText(view.callsign),
    ].filter(Boolean);
    this.row(
      '',
      '',
      `${palette.heading(['Record', ...target].join(' '))}, edition ${layout.edition}: ${palette[status](status)}`,
    );
    this.markBefore(record.start);
    this.problems.push(
      ...reading.problems.filter(({ code }) => severityOf(code) === 'notice' && code !== 'spare-bits'),
    );
    this.annotate(layout, reading, mopsVersionOf(record));
    this.bytes(reading.end, record.end, palette.error('not read'));
    this.markBefore(Infinity, reading.end);
  }

  damage({ span, block, layout, problem, file }: DamageFinding): void {
    const { palette } = this;
    this.problems = [problem];
    if (block) this.enter(block, file);
    else this.heading(span, `Damage, ${plural(span.end - span.start, 'byte')}`, file);
    let start = block ? Math.min(span.end, Math.max(span.start, block.start + BLOCK_HEADER_BYTES)) : span.start;
    const reading = block?.problem && layout ? readRecord(layout, span.bytes, start, span.end, true) : undefined;
    if (layout && reading?.items.I010) {
      this.row(
        '',
        '',
        `${palette.heading('Broken record')}, edition ${layout.edition}: ${palette.error('values may be shifted')}`,
      );
      this.annotate(layout, reading, Number.NaN);
      start = reading.end;
    }
    const end = Math.min(span.end, start + DAMAGE_HEX_BYTES);
    this.bytes(start, end, palette.error('not read'));
    if (end < span.end) this.row(String(offsetAt(span, end)), '...', `and ${plural(span.end - end, 'more byte')}`);
    this.markBefore(Infinity);
  }

  skipped(block: Block, file: string | undefined): void {
    this.enter(block, file);
    this.bytes(block.start + BLOCK_HEADER_BYTES, block.end, this.palette.dim('another category, not decoded'));
  }

  private annotate(layout: Layout, { parts }: Reading, mopsVersion: number): void {
    let item = '';
    for (const part of parts) {
      const isNewItem = itemOf(part.path) !== item;
      item = itemOf(part.path);
      const heading = isNewItem ? this.palette.name(itemHeading(layout, item)) : '';
      const text = this.partText(layout, part, mopsVersion);
      const isWholeItem = part.kind === 'field' && part.path === item;
      if (isNewItem && !isWholeItem) this.row('', '', heading);
      this.part(part, isWholeItem ? heading + text : text);
      this.markFor(part);
    }
  }

  private enter(block: Block, file: string | undefined): void {
    if (block === this.block) return;
    this.heading(block, `Block ${block.number}`, file);
    this.block = block;
    if (block.isHeadless) return;
    const { bytes, start, end } = block;
    const category = `CAT = ${bytes[start]}${bytes[start] === CATEGORY ? '  ADS-B target reports' : ''}`;
    this.bytes(start, start + 1, category);
    const isWhole = end >= start + BLOCK_HEADER_BYTES;
    this.bytes(
      start + 1,
      Math.min(end, start + BLOCK_HEADER_BYTES),
      isWhole ? `LEN = ${blockLength(bytes, start)}` : 'LEN, cut',
    );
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
    this.span = span;
    this.block = undefined;
    const details = [
      placeText({ ...origin, file }),
      has(origin.seconds) && isoTime(origin),
      has(origin.recordedTimeOfDay) && `recorded ${clockTime(origin.recordedTimeOfDay)}`,
      origin.flow && `${origin.flow.src} > ${origin.flow.dst}`,
    ];
    const columns = `${'offset'.padStart(OFFSET_WIDTH)}  ${'bytes  bits'.padEnd(DATA_WIDTH)}  meaning\n`;
    this.write(`${this.hasHeading ? '\n' : ''}${[palette.heading(title), ...details].filter(Boolean).join('  ')}\n`);
    if (!this.hasHeading) this.write(palette.dim(columns));
    this.hasHeading = true;
  }

  private partText(layout: Layout, part: Part, mopsVersion: number): string {
    const { palette } = this;
    const { kind, path, value, field } = part;
    const name = nameInItem(path);
    if (field) {
      const described = describeField(field, part, this.span.bytes, mopsVersion);
      const caption = captionOf(layout, path, field, described.meaning);
      return `${name && '  '}${name} = ${withUnit(described.value, described.unit)}${caption && `  ${palette.dim(caption)}`}`;
    }
    const prefix = `  ${name}${name && ' '}`;
    if (kind === 'indicator')
      return path ? `${prefix}present: ${value || 'nothing'}` : `${palette.name('FSPEC')} ${value || '(no item)'}`;
    if (kind === 'fx') return palette.dim(`${prefix}FX = ${value}  ${value ? 'more follows' : 'end'}`);
    if (kind === 'spare') return palette.dim(`${prefix}spare${value ? ', not zero' : ''}`);
    if (kind === 'bytes') return `${prefix}${plural(part.bits / 8, 'octet')}, not decoded`;
    return `${prefix}${kind === 'count' ? 'entries' : 'length'} = ${value}`;
  }

  /** Shows the bytes that start in the part, and its bits among those of the bytes that it touches. */
  private part({ firstBit, bits, kind }: Part, text: string): void {
    const { bytes } = this.span;
    const [touched, start, end] = [Math.floor(firstBit / 8), Math.ceil(firstBit / 8), Math.ceil((firstBit + bits) / 8)];
    if (kind === 'bytes') {
      this.bytes(start, end, text);
      return;
    }
    const hex = spacedHex(bytes.subarray(start, end));
    const size = `${bits} bits`;
    let data = hex.length + size.length < DATA_WIDTH ? hex + size.padStart(DATA_WIDTH - hex.length) : hex;
    if (end - touched <= 2) {
      const pattern = readBits(bytes, firstBit, bits)
        .toString(2)
        .padStart(bits, '0')
        .padStart(bits + (firstBit % 8), '.');
      data = `${hex.padEnd(5)}  ${pattern.padEnd(8 * (end - touched), '.').replace(/.{8}(?=.)/, '$& ')}`;
    }
    this.row(start < end ? String(offsetAt(this.span, start)) : '', data, text);
  }

  private bytes(start: number, end: number, text: string): void {
    for (let index = start; index < end; index += BYTES_PER_ROW) {
      const hex = spacedHex(this.span.bytes.subarray(index, Math.min(end, index + BYTES_PER_ROW)));
      this.row(String(offsetAt(this.span, index)), hex, index === start ? text : '');
    }
  }

  /** Marks the problems of the part: those that name it, and those that end with its last byte. */
  private markFor({ path, firstBit, bits, kind }: Part): void {
    const end = (firstBit + bits) / 8;
    const isHere = (problem: Problem): boolean =>
      problem.start < end &&
      problem.start < problem.end &&
      (problem.end <= end || (problem.path === path && kind === 'field'));
    const here = this.problems.filter(isHere);
    this.problems = this.problems.filter((problem) => !here.includes(problem));
    for (const problem of here) this.mark(problem, Math.ceil(end) - Math.ceil(firstBit / 8));
  }

  private markBefore(limit: number, unreadFrom = Infinity): void {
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
      this.write(
        `${' '.repeat(OFFSET_WIDTH)}  ${paint(`${(index === 0 ? carets : '').padEnd(DATA_WIDTH)}  ${text}`)}\n`,
      );
    });
  }

  private row(offset: string, data: string, text: string): void {
    this.write(
      `${`${this.palette.dim(offset.padStart(OFFSET_WIDTH))}  ${data.padEnd(DATA_WIDTH)}  ${text}`.trimEnd()}\n`,
    );
  }
}
