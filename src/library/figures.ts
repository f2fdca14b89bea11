/** The commands `check` and `stats`, as functions that give their JSON. */

import { InputError } from '../capture/errors.js';
import { CATEGORY } from '../codec/editions.js';
import { PROBLEMS, type ProblemCode } from '../codec/problems.js';
import { ProblemLog } from '../measure/problem-log.js';
import { Statistics } from '../measure/statistics.js';
import { readInput } from '../pipeline/read-input.js';
import type { InputSummary } from '../records/input-summary.js';
import { type CheckJson, checkJson } from '../render/check-json.js';
import { type StatsJson, statsJson } from '../render/stats/json.js';
import { inputNotes } from '../render/summary.js';
import { Filter } from '../select/filters.js';
import { Selection } from '../select/selection.js';
import type { TrafficSink } from '../traffic/observation.js';
import { Traffic } from '../traffic/traffic.js';
import { checkOptions, checkValue } from './arguments.js';
import { analyserFor, chunksOf, DECODE_RULES, type DecodeOptions, type Input } from './decode.js';

export interface CheckOptions extends DecodeOptions {
  /** Problem codes to leave out. */
  ignore?: readonly ProblemCode[];
}

export interface StatsOptions extends DecodeOptions {
  /** Adds `targetList`. */
  targets?: boolean;
}

/**
 * Says what is malformed, where, and why.
 * @throws {InputError} if the input holds no CAT021, as a count of no errors would pass for an all-clear.
 */
export async function check(input: Input, options: CheckOptions = {}): Promise<CheckJson> {
  checkOptions(options, { ...DECODE_RULES, ignore: 'array' });
  for (const code of options.ignore ?? []) checkValue('a code in ignore', code, Object.keys(PROBLEMS));
  const log = new ProblemLog(options.ignore);
  const { selection, summary } = await observe(input, options, log);
  return plain(checkJson(log, selection, [summary]));
}

/**
 * Says what an input holds, and how healthy each feed is.
 * @throws {InputError} if the input holds no CAT021.
 */
export async function stats(input: Input, options: StatsOptions = {}): Promise<StatsJson> {
  checkOptions(options, { ...DECODE_RULES, targets: 'boolean' });
  const statistics = new Statistics();
  const { summary } = await observe(input, options, statistics);
  return plain(statsJson(statistics, [summary], undefined, options.targets ?? false));
}

async function observe(
  input: Input,
  options: DecodeOptions,
  sink: TrafficSink,
): Promise<{ selection: Selection; summary: InputSummary }> {
  const selection = new Selection(sink, new Filter({}), {}, true);
  const traffic = new Traffic(selection);
  const analyser = analyserFor(traffic, options);
  // No result is seen before the end, so a pause need release nothing.
  for await (const _ of readInput(analyser, chunksOf(input), false));
  traffic.end();
  const { path } = input as { path?: unknown };
  const summary = analyser.summary(typeof path === 'string' ? path : 'input');
  if (!summary.blocks.has(CATEGORY))
    throw new InputError(inputNotes(summary, selection, selection.firstProblems.get(undefined)).join('; '));
  return { selection, summary };
}

/** As it would be parsed from the command's output, with no undefined keys. */
function plain<Json>(figures: Json): Json {
  return JSON.parse(JSON.stringify(figures));
}
