import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { traffic } from '../../samples/traffic.js';
import { offsetAt } from '../../src/capture/payload.js';
import { ProblemLog } from '../../src/measure/problem-log.js';
import { Analyser } from '../../src/pipeline/analyser.js';
import { damageLine, recordLine } from '../../src/records/line.js';
import { TextBuffer } from '../../src/render/text-buffer.js';
import { Filter } from '../../src/select/filters.js';
import { Selection } from '../../src/select/selection.js';
import { Traffic } from '../../src/traffic/traffic.js';
import { block } from './bytes.js';

export function feed(sink, input, { chunkSize = () => Infinity, ...options } = {}) {
  const analyser = new Analyser(sink, options);
  for (let start = 0; start < input.length; ) {
    const end = start + chunkSize();
    analyser.push(input.subarray(start, end));
    start = end;
  }
  analyser.end();
  return analyser.summary('input');
}

/** The lines of an input, as parsed JSON, with the blocks of other categories and the notices about flows. */
export function analyse(input, options?) {
  const [lines, skipped, notices] = [[], [], []];
  const add = (line) => lines.push(JSON.parse(JSON.stringify(line)));
  const sink = {
    record: (record) => add(recordLine(record)),
    damage: (damage) => add(damageLine(damage)),
    skipped: ({ start, end, shift }) => skipped.push({ offset: start + shift, length: end - start }),
    remark: ({ problem: { code, message, start }, span }) =>
      notices.push({ code, message, offset: offsetAt(span, start) }),
  };
  return {
    summary: feed(sink, input, options),
    lines,
    skipped,
    notices,
    records: lines.filter(({ type }) => type === 'record'),
  };
}

export const codesOf = (line) => line.problems?.map(({ code }) => code) ?? [];
/** Each line as its status, or its codes if it has any. */
export const verdicts = (input, options?) =>
  analyse(input, options).lines.map((line) => codesOf(line).join(' ') || line.status);
export const itemsOf = (input, options?) =>
  analyse(input, options).lines.map((line) => (line.status === 'ok' ? line.items : line));
export const decodeOne = (record, edition = '2.7', ref?) => analyse(block(record), { edition, ref }).lines[0];

/** The same, through the model of the traffic. */
export function feedTraffic(sink, input, options?) {
  const model = new Traffic(sink);
  const summary = feed(model, input, options);
  model.end();
  return summary;
}

/** What a view prints. `create` makes its printer for a buffer. */
export function printed(create, input, options?) {
  const pieces = [];
  const out = new TextBuffer((bytes) => pieces.push(bytes));
  feed(new Selection(create(out), new Filter({}), { categories: options?.categories }), input, options);
  out.flush();
  return Buffer.concat(pieces).toString();
}

export function problemGroups(input, options?) {
  const log = new ProblemLog();
  feedTraffic(log, input, options);
  return log.groups();
}

export const blocksOf = (count, options?) =>
  [...traffic({ count, ...options })].map((report) => Buffer.from(report.block));

let validate: ReturnType<Ajv['compile']> | undefined;

/** Undefined if the line is what the published schema says. */
export function schemaErrors(line) {
  validate ??= new Ajv({ strictTypes: false, inlineRefs: false }).compile(
    JSON.parse(readFileSync(new URL('../../docs/line.schema.json', import.meta.url), 'utf8')),
  );
  return validate(line) ? undefined : JSON.stringify([line, validate.errors.at(-2)]);
}
