import { Statistics } from '../../analysis/stats/statistics.js';
import { statsJson } from '../../render/stats-json.js';
import { toJson } from '../../render/text.js';
import { EXIT } from '../failure.js';
import type { ReadOptions } from '../options.js';
import { Output } from '../output.js';
import { Run } from '../run.js';
import { outputTerminal } from '../terminal.js';

interface StatsOptions extends ReadOptions {
  format: 'text' | 'json';
  targets?: boolean;
}

export async function stats(inputs: string[], options: StatsOptions): Promise<number> {
  const statistics = new Statistics();
  const output = new Output();
  const run = new Run(inputs, options, { sink: statistics, output });
  await run.read();

  const figures = statsJson(statistics, run.summaries, options.targets ?? false);
  if (options.format === 'json') output.write(`${toJson(figures, 2)}\n`);
  else if (run.summaries.length > 0)
    output.write((await import('../../render/stats-text.js')).statsText(figures, await outputTerminal()));
  await output.finish();
  return run.finish(EXIT.done, statistics.problems.tallies());
}
