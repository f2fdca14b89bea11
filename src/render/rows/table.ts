/** One row a record, with its flags and problems. */

import { printable } from '../../base/printable.js';
import { plural } from '../../base/wording.js';
import type { ServiceLayout } from '../../codec/services.js';
import { sourceName } from '../../codec/structure.js';
import type { DamageFinding, FindingSink, RecordFinding } from '../../records/findings.js';
import { damageLine, type Place, placeOf, serviceLine } from '../../records/line.js';
import { type LineProblem, lineProblems } from '../../records/line-problems.js';
import { markNames, marksOf } from '../../records/marks.js';
import { placeText } from '../../records/place-text.js';
import type { Columns } from '../../select/columns.js';
import { cellOfLine } from '../../select/fields.js';
import { serviceText } from '../service-text.js';
import { contextNote, type Terminal, wrap } from '../text.js';
import type { TextBuffer } from '../text-buffer.js';
import { fittingColumns, namedColumn, widthOf } from './table-columns.js';
import { TableRows } from './table-rows.js';

const NEWLINE = 10;

/** What stands in place of the columns. */
export function damageRow({ span: { start, end } }: DamageFinding): string {
  return end > start ? `damage: ${plural(end - start, 'byte')}` : 'error';
}

export function serviceRow(service: RecordFinding<ServiceLayout>): string {
  const time = cellOfLine(serviceLine(service), 'utc') ?? '-'.padEnd(12);
  return `${time} ${sourceName(service.source)} ${serviceText(service)}`;
}

export class TablePrinter implements FindingSink {
  private readonly rows: TableRows;
  private heading: string;
  /** The room for the status and the flags; undefined if the user chose the columns. */
  private readonly lastWidth: number | undefined;

  constructor(
    chosen: Columns | undefined,
    private readonly terminal: Terminal,
    private readonly out: TextBuffer,
  ) {
    const columns = chosen?.fields.map(namedColumn) ?? fittingColumns(terminal.columns);
    this.lastWidth = chosen ? undefined : terminal.columns - widthOf(columns.slice(0, -1)) - 1;
    this.rows = new TableRows(columns, chosen?.valuesOnly, terminal.palette, out);
    this.heading = `${terminal.palette.heading(this.rows.titles)}\n`;
  }

  record(record: RecordFinding): void {
    const { out } = this;
    this.startRow();
    this.rows.write(record);
    if (this.lastWidth !== undefined) this.addFlags(record, this.lastWidth);
    if (record.isContext) out.write(this.terminal.palette.dim(contextNote(record)));
    out.byte(NEWLINE);
    if (record.status !== 'ok')
      this.addProblems(placeOf(record.block, record.start, undefined, record.file), lineProblems(record));
    out.flushIfFull();
  }

  damage(damage: DamageFinding): void {
    const line = damageLine(damage);
    this.startRow();
    this.out.write(`${this.terminal.palette.error(damageRow(damage))}${contextNote(damage)}\n`);
    this.addProblems(line, line.problems);
    this.out.flushIfFull();
  }

  service(service: RecordFinding<ServiceLayout>): void {
    const line = serviceLine(service);
    const { out, terminal } = this;
    this.startRow();
    if (this.lastWidth === undefined) out.write(`${this.rows.ofLine(line)}\n`);
    else {
      const words = serviceRow(service);
      out.write(
        `${wrap(words, terminal.columns - 2)
          .map((part) => terminal.palette.name(part))
          .join('\n  ')}\n`,
      );
    }
    this.addProblems(line, line.problems ?? []);
    out.flushIfFull();
  }

  private startRow(): void {
    if (this.heading) this.out.write(this.heading);
    this.heading = '';
  }

  private addFlags(record: RecordFinding, room: number): void {
    const marks = marksOf(record);
    if (marks === 0) return;
    const names = markNames(marks).join(' ');
    const { palette, columns } = this.terminal;
    if (record.status.length + 1 + names.length <= room) this.out.write(` ${palette.name(names)}`);
    else for (const line of wrap(names, columns - 4)) this.out.write(`\n  ^ ${palette.name(line)}`);
  }

  private addProblems({ file, line, packet }: Place, problems: readonly LineProblem[]): void {
    const { palette, columns } = this.terminal;
    for (const { code, severity, offset, message } of problems) {
      const parts = wrap(
        `^ ${code} at ${placeText({ file, line, packet, offset })}: ${printable(message)}`,
        columns - 4,
      );
      this.out.write(`  ${parts.map((part) => palette[severity](part)).join('\n    ')}\n`);
    }
  }
}
