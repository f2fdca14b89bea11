import { Command } from 'commander';
import type { Flow } from '../../capture/flows.js';
import { either } from '../../codec/numbers.js';
import type { RunOptions } from '../../pipeline/run.js';
import type { Stamp } from '../../render/files/capture-writer.js';
import type { Excerpt } from '../../render/files/excerpts.js';
import { warnOfExtension } from '../extensions.js';
import { EXIT, exitingWith } from '../failure.js';
import { resolveInputs } from '../inputs.js';
import { examples } from '../options/examples.js';
import { addLiveOptions, addReadOptions, inputsArgument, onlyProblemsOption } from '../options/reading.js';
import { OutputFile } from '../output-file.js';
import { createRun, finish, read } from '../running.js';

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

export function extractCommand(): Command {
  const command = new Command('extract')
    .description('copy the selected records, byte for byte')
    .addArgument(inputsArgument())
    .requiredOption('-o, --output <file>', 'a .pcap file, else raw ASTERIX')
    .addOption(onlyProblemsOption())
    .addHelpText(
      'after',
      examples('extract day.pcap --only-problems -o evidence.pcap', 'extract day.pcap --address 34618A -o one.ast'),
    )
    .action(exitingWith(extract));
  return addLiveOptions(addReadOptions(command));
}

async function extract(typed: string[], options: RunOptions & { output: string }): Promise<number> {
  const inputs = await resolveInputs(typed, options);
  const { CaptureWriter, isPcapName } = await import('../../render/files/capture-writer.js');
  const { Excerpts } = await import('../../render/files/excerpts.js');
  const isPcap = isPcapName(options.output);
  const file = new OutputFile(options.output, inputs.paths);
  file.refuseTerminal();
  warnOfExtension(options.output, isPcap ? 'pcap' : 'raw');
  const writer = new CaptureWriter(file.output.writeBytes, isPcap);
  const sink = new Excerpts(false, (excerpt) => writer.write(excerpt.payload, stampOf(excerpt)));
  const flush = (): void => {
    sink.flush();
    writer.flush();
  };
  const run = createRun(inputs, options, {
    takes: 'datagrams',
    sink,
    output: file.output,
    flush,
    catchUp: async () => flush(),
  });
  await read(run);
  writer.end();
  await (run.isComplete ? file.commit() : file.output.finish());
  return finish(run, EXIT.done, `${run.selection.totalsText()}; ${file.outcome}`);
}
