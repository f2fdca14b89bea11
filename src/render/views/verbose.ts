/** One table a record, with every field. */

import { itemOf } from '../../codec/structure.js';
import { plural } from '../../codec/wording.js';
import { type DamageFinding, type FindingSink, type RecordFinding, readingOf } from '../../records/findings.js';
import { markNames, marksOf } from '../../records/marks.js';
import { type GridRow, grid } from '../grid.js';
import { damageLine, type Line, type LineProblem, recordLine } from '../line.js';
import { placeText, printable, type Terminal, type Write, wrap } from '../text.js';
import { captionOf, describeField, itemHeading, mopsVersionOf } from './describe.js';

const WIDEST_VALUE = 24;

export class VerbosePrinter implements FindingSink {
  constructor(
    private readonly terminal: Terminal,
    private readonly write: Write,
  ) {}

  record(record: RecordFinding): void {
    const { palette } = this.terminal;
    const { layout, block } = record;
    const line = recordLine(record, false);
    const unshown = new Set(line.problems);
    const rows: GridRow[] = [];
    let item = '';
    for (const part of readingOf(record, true).parts) {
      const { path, field, kind } = part;
      if (!field && kind !== 'bytes') continue;
      if (itemOf(path) !== item) {
        item = itemOf(path);
        if (path !== item || !field) rows.push([{ content: palette.name(itemHeading(layout, item)), colSpan: 4 }]);
      }
      const { value, unit, meaning } = field
        ? describeField(field, part, block.bytes, mopsVersionOf(record))
        : { value: String(part.value), unit: '', meaning: '' };
      const caption =
        field &&
        (path === item ? [field.title, meaning].filter(Boolean).join(': ') : captionOf(layout, path, field, meaning));
      rows.push([
        path === item ? palette.name(path) : path,
        value.match(new RegExp(`.{1,${WIDEST_VALUE}}`, 'g'))?.join('\n') ?? '',
        unit,
        caption ?? '',
      ]);
      for (const problem of unshown) {
        if (problem.path !== path) continue;
        unshown.delete(problem);
        rows.push([{ content: palette[problem.severity](`^ ${this.wording(problem)}`), colSpan: 4 }]);
      }
    }
    const table = grid(rows, this.terminal, { head: ['Field', 'Value', 'Unit', 'Meaning'], numeric: [1], flexible: 3 });
    this.print(line, ['Record', `edition ${line.edition}`, ...markNames(marksOf(record))].join(', '), table, [
      ...unshown,
    ]);
  }

  damage(damage: DamageFinding): void {
    const line = damageLine(damage);
    this.print(line, `Damage, ${plural(line.length, 'byte')}`, '', line.problems);
  }

  private wording({ severity, code, offset, message }: LineProblem): string {
    return `${severity}[${code}] at offset ${offset}: ${printable(message)}`;
  }

  private print(line: Line, title: string, table: string, problems: readonly LineProblem[]): void {
    const { palette, columns } = this.terminal;
    const route = [line.time, line.src && `${line.src} > ${line.dst}`].filter(Boolean).join('  ');
    const notes = problems.flatMap((problem) =>
      wrap(this.wording(problem), columns).map((text) => `${palette[problem.severity](text)}\n`),
    );
    this.write(
      `${palette.heading(title)}, ${placeText(line)}: ${palette[line.status](line.status)}\n${route && `${route}\n`}${table}${notes.join('')}\n`,
    );
  }
}
