/** The command line. Each command declares itself in its own file, and loads what is heavy only when it runs. */

import { Command, CommanderError } from 'commander';
import { InputError, OutputError } from '../capture/errors.js';
import { Output } from '../pipeline/output.js';
import { printable } from '../render/text.js';
import { checkCommand } from './commands/check.js';
import { decodeCommand } from './commands/decode.js';
import { encodeCommand } from './commands/encode.js';
import { explainCommand } from './commands/explain.js';
import { extractCommand } from './commands/extract.js';
import { replayCommand } from './commands/replay.js';
import { reportCommand } from './commands/report.js';
import { statsCommand } from './commands/stats.js';
import { EXIT, Failure } from './failure.js';
import { examples } from './options/examples.js';
import { complain, finishStandardError, writeToStandardError } from './terminal/terminal.js';

/** Set by the build. */
declare const VERSION: string;

const COMMANDS = [
  decodeCommand,
  checkCommand,
  statsCommand,
  reportCommand,
  extractCommand,
  encodeCommand,
  replayCommand,
  explainCommand,
];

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
  for (const declare of COMMANDS) program.addCommand(declare().copyInheritedSettings(program));
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.failed;
  }
  await help.finish();
}

async function main(): Promise<never> {
  try {
    await runProgram();
  } catch (error) {
    const isExpected = error instanceof Failure || error instanceof InputError || error instanceof OutputError;
    complain(isExpected ? error.message : `internal error, please report it with the input: ${error}`);
    if (process.env.ASTERIX021_DEBUG) console.error(error);
    process.exitCode = EXIT.failed;
  }
  await finishStandardError();
  // Workers, sockets or an unread standard input would keep the process alive.
  process.exit();
}

main();
