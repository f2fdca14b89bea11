/** What `check` prints. */
import { PROBLEMS, type ProblemCode, type Severity } from '../codec/problems.js';
import { NO_SOURCE, sourceName } from '../codec/structure.js';
import { toHex } from '../codec/values.js';
import { groupDigits } from '../codec/wording.js';
import type { Example, ProblemGroup } from '../measure/problem-log.js';
import { type Paint, placeText, printable, spacedHex, type Terminal, wrap } from './text.js';

const BYTES_PER_ROW = 16;

export interface ExampleJson {
  file?: string;
  line?: number;
  packet?: number;
  offset: number;
  path?: string;
  message: string;
  /** The bytes round the problem, and which of them it is about. */
  hex: string;
  faultStart: number;
  faultLength: number;
}

export interface GroupJson {
  code: ProblemCode;
  severity: Severity;
  source?: string;
  count: number;
  examples: ExampleJson[];
}

export function groupJson({ code, severity, source, count, examples }: ProblemGroup): GroupJson {
  return {
    code,
    severity,
    source: source === NO_SOURCE ? undefined : sourceName(source),
    count,
    examples: examples.map(({ file, line, packet, offset, path, message, bytes, markStart, markEnd }) => ({
      file,
      line: line || undefined,
      packet: packet || undefined,
      offset,
      path,
      message,
      hex: toHex(bytes),
      faultStart: markStart,
      faultLength: markEnd - markStart,
    })),
  };
}

export function groupText(group: ProblemGroup, { palette, columns }: Terminal): string {
  const { code, severity, source, count } = group;
  const { summary, advice } = PROBLEMS[code];
  const indented = (text: string, indent: number): string[] =>
    wrap(text, columns - indent).map((line) => ' '.repeat(indent) + line);
  const from = source === NO_SOURCE ? '' : `, source ${sourceName(source)}`;
  const lines = [
    `${palette.heading(palette[severity](`${severity}[${code}]`))} ${palette.heading(`× ${groupDigits(count)}`)}${from}`,
    ...indented(summary, 2),
  ];
  // One look at a harmless thing is enough.
  const examples = severity === 'notice' ? group.examples.slice(0, 1) : group.examples;
  for (const example of examples) {
    lines.push(`  ${palette.name('-->')} ${placeText(example)}`, ...indented(printable(example.message), 6));
    if (severity !== 'notice') lines.push(...underlined(example, palette[severity], palette.dim));
  }
  if (count > examples.length) lines.push(palette.dim(`  ... and ${groupDigits(count - examples.length)} more`));
  if (severity !== 'notice') lines.push(...indented(`= ${advice}`, 2));
  return `${lines.join('\n')}\n\n`;
}

/** The rows that hold the problem, and one on either side. A problem of no bytes is a mark where they are missing. */
export function underlined({ bytes, offsets, markStart, markEnd }: Example, paint: Paint, dim: Paint): string[] {
  const lines: string[] = [];
  const caretEnd = Math.max(markEnd, markStart + 1);
  const markRow = Math.floor(Math.min(markStart, bytes.length - 1) / BYTES_PER_ROW);
  const lastRow = Math.min(markRow + 3, Math.ceil(caretEnd / BYTES_PER_ROW));
  for (let row = Math.max(0, markRow - 1); row <= lastRow && row * BYTES_PER_ROW < bytes.length; row++) {
    const start = row * BYTES_PER_ROW;
    const end = start + BYTES_PER_ROW + (start + BYTES_PER_ROW === bytes.length ? 1 : 0);
    lines.push(
      `${dim(`${String(offsets[start]).padStart(12)} |`)} ${spacedHex(bytes.subarray(start, start + BYTES_PER_ROW))}`,
    );
    const [from, to] = [Math.max(start, markStart), Math.min(end, caretEnd)];
    if (from < to)
      lines.push(`${dim('|'.padStart(14))} ${'   '.repeat(from - start)}${paint('^^ '.repeat(to - from).trimEnd())}`);
  }
  return lines;
}
