import { type Excerpt, Excerpts } from '../../analysis/excerpts.js';
import { either } from '../../analysis/view.js';
import type { Flow } from '../../capture/flows.js';
import { CaptureWriter, isPcapName, type Stamp } from '../capture-writer.js';
import { EXIT } from '../failure.js';
import type { ReadOptions } from '../options.js';
import { OutputFile } from '../output-file.js';
import { Run } from '../run.js';

function routeOf(flow: Flow | undefined): Stamp['route'] {
  if (!flow || flow.protocol === 'llc') return undefined;
  return [
    { address: flow.srcAddress, port: Math.max(0, flow.srcPort) },
    { address: flow.dstAddress, port: Math.max(0, flow.dstPort) },
  ];
}

function stampOf({ origin, timeOfDay }: Excerpt): Stamp {
  const { seconds, nanoseconds, timeDigits, recordedTimeOfDay, flow } = origin;
  return { seconds, nanoseconds, timeDigits, timeOfDay: either(recordedTimeOfDay, timeOfDay), route: routeOf(flow) };
}

export async function extract(inputs: string[], options: ReadOptions & { output: string }): Promise<number> {
  const isPcap = isPcapName(options.output);
  const file = new OutputFile(options.output, inputs);
  file.refuseTerminal();
  const writer = new CaptureWriter(file.output, isPcap);
  const sink = new Excerpts(false, (excerpt) => writer.write(excerpt.payload, stampOf(excerpt)));
  const flush = (): void => {
    sink.flush();
    writer.flush();
  };
  const run = new Run(inputs, options, {
    sink,
    threadsForFraming: Infinity,
    output: file.output,
    flush,
    catchUp: async () => flush(),
  });
  await run.read();
  writer.end();
  await (run.isComplete ? file.commit() : file.output.finish());
  return run.finish(EXIT.done, `${run.gate.tallies()}; ${file.outcome}`);
}
