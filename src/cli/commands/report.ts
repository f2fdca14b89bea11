import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { ReportCollector } from '../../render/report/collector.js';
import { reportPage } from '../../render/report/page.js';
import { EXIT } from '../failure.js';
import type { ReadOptions } from '../options.js';
import { OutputFile } from '../output-file.js';
import { Run } from '../run.js';

export async function report(inputs: string[], options: ReadOptions & { output: string }): Promise<number> {
  const file = new OutputFile(options.output, inputs);
  const collector = new ReportCollector();
  const run = new Run(inputs, options, { sink: collector, output: file.output });
  await run.read();
  if (run.isComplete) {
    const { resolve } = createRequire(__filename);
    file.output.write(reportPage(collector, run.summaries, (asset) => readFileSync(resolve(asset), 'utf8')));
    await file.commit();
  }
  return run.finish(EXIT.done, `${collector.problems.tallies()}; ${file.outcome}`);
}
