import { ProblemLog } from '../../analysis/problem-log.js';
import type { ProblemCode, Severity } from '../../codec/problems.js';
import { groupJson, groupText } from '../../render/problem-report.js';
import { inputJson } from '../../render/stats-json.js';
import { toJson } from '../../render/text.js';
import { EXIT } from '../failure.js';
import type { ReadOptions } from '../options.js';
import { Output } from '../output.js';
import { Run } from '../run.js';
import { outputTerminal } from '../terminal.js';

interface CheckOptions extends ReadOptions {
  format: 'text' | 'json';
  failOn: Severity;
  ignore?: ProblemCode[];
}

export async function check(inputs: string[], options: CheckOptions): Promise<number> {
  const log = new ProblemLog(options.ignore);
  const output = new Output();
  const run = new Run(inputs, options, { sink: log, output });
  await run.read();

  const [errors, warnings, notices] = [log.total('error'), log.total('warning'), log.total('notice')];
  if (options.format === 'json') {
    const problems = log.groups().map(groupJson);
    output.write(
      `${toJson({ records: run.gate.records, errors, warnings, notices, problems, inputs: run.summaries.map(inputJson) }, 2)}\n`,
    );
  } else {
    const terminal = await outputTerminal();
    for (const group of log.groups()) output.write(groupText(group, terminal));
    if (run.hasCat021 && errors + warnings === 0) output.write(`${terminal.palette.ok('No errors or warnings.')}\n`);
  }
  await output.finish();
  const failing = { error: errors, warning: errors + warnings, notice: errors + warnings + notices }[options.failOn];
  return run.finish(failing > 0 ? EXIT.errorsFound : EXIT.done, log.tallies());
}
