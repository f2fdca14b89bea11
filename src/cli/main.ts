/** The command line. But for `decode`, a command's code is loaded only when it runs. */
import { Command, CommanderError, Option } from 'commander';
import { InputError } from '../capture/payload.js';
import { printable } from '../render/text.js';
import { decode } from './commands/decode.js';
import { EXIT, Failure } from './failure.js';
import * as value from './option-values.js';
import { addLiveOptions, addReadOptions, jobsOption, refOption } from './options.js';
import { Output } from './output.js';
import { complain, writeToStandardError } from './terminal.js';

/** Set by the build. */
declare const VERSION: string;

const INPUTS = ['[input...]', 'files, - or nothing for standard input, or udp://ADDRESS:PORT'] as const;

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  asterix021 ${line}`).join('\n')}`;
}

function textOrJson(): Option {
  return new Option('--format <format>', 'output format').choices(['text', 'json']).default('text');
}

function onlyProblems(): Option {
  return new Option('--only-problems', 'only damage, and records with an error or a warning');
}

function addCommands(program: Command): void {
  const finish = async (status: Promise<number>): Promise<void> => {
    process.exitCode = await status;
  };

  program
    .command('decode')
    .description('print records')
    .argument(...INPUTS)
    .addOption(
      new Option('--format <format>', 'default: table on a terminal, else jsonl').choices([
        'table',
        'jsonl',
        'hex',
        'csv',
        'geojson',
      ]),
    )
    .option('--fields <list>', 'columns for table, jsonl and csv: address,lat,I090.NACP', value.listOf(value.field))
    .option('-v, --verbose', 'one table a record, with every field')
    .addOption(onlyProblems())
    .option('--strict', 'exit 1 if there are errors')
    .option('--hex <bytes>', 'decode these bytes')
    .addOption(jobsOption())
    .addHelpText(
      'after',
      examples(
        'decode capture.pcap | jq .callsign',
        'decode capture.pcap --only-problems --format hex',
        "decode *.pcap.gz --callsign 'VLG*' --format csv > vueling.csv",
        'decode --hex 15000dc1112014db0034618330',
        'decode udp://239.0.0.21:8600 --interface eth1 --record feed.pcap',
      ),
    )
    .action(async (inputs, options) => finish(decode(inputs, options)));

  program
    .command('check')
    .description('say what is malformed, where, and why')
    .argument(...INPUTS)
    .addOption(textOrJson())
    .addOption(jobsOption())
    .addOption(
      new Option('--fail-on <severity>', 'what gives exit status 1')
        .choices(['error', 'warning', 'notice'])
        .default('error'),
    )
    .option('--ignore <list>', 'problem codes to leave out', value.listOf(value.problemCode))
    .addHelpText('after', examples('check capture.pcap', 'check capture.pcap --fail-on warning --ignore position-jump'))
    .action(async (inputs, options) => finish((await import('./commands/check.js')).check(inputs, options)));

  program
    .command('stats')
    .description('say what a recording holds, and how healthy each feed is')
    .argument(...INPUTS)
    .addOption(textOrJson())
    .addOption(jobsOption())
    .option('--targets', 'list each target')
    .addHelpText('after', examples('stats capture.pcap --targets', 'stats udp://0.0.0.0:8600 --duration 60'))
    .action(async (inputs, options) => finish((await import('./commands/stats.js')).stats(inputs, options)));

  program
    .command('report')
    .description('the same as one offline page, with a map and charts')
    .argument(...INPUTS)
    .requiredOption('-o, --output <file.html>', 'the page to write')
    .addOption(jobsOption())
    .addHelpText('after', examples('report capture.pcap -o report.html'))
    .action(async (inputs, options) => finish((await import('./commands/report.js')).report(inputs, options)));

  program
    .command('extract')
    .description('copy the selected records, byte for byte')
    .argument(...INPUTS)
    .requiredOption('-o, --output <file>', 'a .pcap file, else raw ASTERIX')
    .addOption(onlyProblems())
    .addHelpText(
      'after',
      examples('extract day.pcap --only-problems -o evidence.pcap', 'extract day.pcap --address 34618A -o one.ast'),
    )
    .action(async (inputs, options) => finish((await import('./commands/extract.js')).extract(inputs, options)));

  program
    .command('encode')
    .description('turn JSON lines back into ASTERIX')
    .argument('[file]', 'JSON lines; - or nothing for standard input')
    .option('-o, --output <file>', 'a .pcap file, else raw ASTERIX (default: standard output)')
    .option('--edition <edition>', 'for lines that name none (default: 2.7)', value.edition)
    .addOption(refOption())
    .addHelpText('after', examples("decode in.pcap | jq '.items.I145 += 10' | asterix021 encode -o out.pcap"))
    .action(async (file, options) => finish((await import('./commands/encode.js')).encode(file, options)));

  program
    .command('replay')
    .description('send a recording at its own pace')
    .argument('<input>', 'a file, or - for standard input')
    .argument('<destination>', 'udp://HOST:PORT')
    .option('--speed <factor|max>', 'pace, as a multiple of the original', value.speed, 1)
    .option('--loop', 'start again at the end, until stopped')
    .option('--duration <seconds>', 'stop after this long', value.seconds)
    .option('--ttl <hops>', 'time to live (multicast default: 1)', value.wholeNumber(1, 255, 8))
    .option('--interface <name>', 'interface, or its address, to send from')
    .addHelpText('after', examples('replay capture.pcap udp://127.0.0.1:8600 --speed 10'))
    .action(async (input, destination, options) =>
      finish((await import('./commands/replay.js')).replay(input, destination, options)),
    );

  program
    .command('explain')
    .description("look up an item's layout, or a problem code")
    .argument('[item]', 'an item, a field or a code; nothing lists them all')
    .option('--edition <edition>', 'default: the newest that has the item', value.edition)
    .addOption(refOption())
    .addHelpText('after', examples('explain I021/090', 'explain RE.SGV', 'explain block-spliced'))
    .action(async (topic, options) => finish((await import('./commands/explain.js')).explain(topic, options)));

  // Setting up options takes time, so a command that is not named goes without those that are shared.
  for (const command of program.commands.filter((candidate) => process.argv.includes(candidate.name()))) {
    if (command.name() === 'replay') addReadOptions(command);
    else if (!['encode', 'explain'].includes(command.name())) addLiveOptions(addReadOptions(command));
  }
}

async function runProgram(): Promise<void> {
  const help = new Output();
  const program = new Command('asterix021')
    .description('Analyse EUROCONTROL ASTERIX category 021 (ADS-B target reports).')
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: help.write,
      writeErr: writeToStandardError,
      outputError: (text, write) =>
        write(
          `asterix021: ${text
            .replace(/^error: /, '')
            .split('\n')
            .map(printable)
            .join('\n')}`,
        ),
    })
    .addHelpText(
      'after',
      `${examples('decode capture.pcap | jq', 'check capture.pcap', 'report capture.pcap -o report.html', 'help decode')}

Exit status: 0 done; 1 errors found; 2 bad usage, input or output.`,
    );
  addCommands(program);
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.failed;
  }
  await help.finish();
}

export async function main(): Promise<never> {
  try {
    await runProgram();
  } catch (error) {
    const isExpected = error instanceof Failure || error instanceof InputError;
    complain(isExpected ? error.message : `internal error, please report it with the input: ${error}`);
    if (process.env.ASTERIX021_DEBUG) console.error(error);
    process.exitCode = EXIT.failed;
  }
  // Workers, sockets or an unread standard input would keep the process alive.
  process.exit();
}
