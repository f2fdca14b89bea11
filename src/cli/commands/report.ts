import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Command } from 'commander';
import type { RunOptions } from '../../pipeline/run.js';
import { selectionJson } from '../../render/selection-text.js';
import { warnOfExtension } from '../extensions.js';
import { EXIT, exitingWith } from '../failure.js';
import { resolveInputs } from '../inputs.js';
import { examples } from '../options/examples.js';
import { addLiveOptions, addReadOptions, inputsArgument, jobsOption } from '../options/reading.js';
import { OutputFile } from '../output-file.js';
import { createRun, finish, read } from '../running.js';

export function reportCommand(): Command {
  const command = new Command('report')
    .description('the same as one offline page, with a map and charts')
    .addArgument(inputsArgument())
    .requiredOption('-o, --output <file.html>', 'the page to write')
    .addOption(jobsOption())
    .addHelpText('after', examples('report capture.pcap -o report.html'))
    .action(exitingWith(report));
  return addLiveOptions(addReadOptions(command));
}

async function report(typed: string[], options: RunOptions & { output: string }): Promise<number> {
  const inputs = await resolveInputs(typed, options);
  const file = new OutputFile(options.output, inputs.paths);
  warnOfExtension(options.output, 'page');
  const { ReportCollector } = await import('../../render/report/collector.js');
  const collector = new ReportCollector();
  const run = createRun(inputs, options, { takes: 'traffic', sink: collector, output: file.output });
  await read(run);
  if (run.isComplete) {
    const { reportPage } = await import('../../render/report/page.js');
    const { resolve } = createRequire(import.meta.url);
    file.output.write(
      reportPage(collector, run.summaries, selectionJson(run.selection), (asset) =>
        readFileSync(resolve(asset), 'utf8'),
      ),
    );
    await file.commit();
  }
  return finish(run, EXIT.done, `${collector.problems.totalsText()}; ${file.outcome}`);
}
