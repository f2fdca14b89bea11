import { isatty } from 'node:tty';
import { Command } from 'commander';
import { STANDARD_INPUT, STDIN, STDOUT } from '../../capture/io/files.js';
import type { RunOptions } from '../../pipeline/run-options.js';
import { shellWord } from '../../render/text.js';
import { exitingWith, Failure } from '../failure.js';
import { resolveInputs } from '../inputs.js';
import { examples } from '../options/examples.js';
import {
  addLiveOptions,
  addReadOptions,
  categoriesOption,
  fieldsOption,
  inputsArgument,
  onlyProblemsOption,
} from '../options/reading.js';
import { outputTerminal } from '../terminal/terminal.js';

interface BrowseOptions extends RunOptions {
  fields?: string[];
}

export function browseCommand(): Command {
  const command = new Command('browse')
    .description('look through the records in the terminal')
    .addArgument(inputsArgument())
    .addOption(fieldsOption())
    .addOption(categoriesOption())
    .addOption(onlyProblemsOption())
    .addHelpText(
      'after',
      `${examples('browse capture.pcap', 'browse udp://239.0.0.21:8600 --categories all')}\n\nIn the browser, ? lists the keys, and q quits.`,
    )
    .action(exitingWith(browse));
  return addLiveOptions(addReadOptions(command));
}

function needsTerminal(what: string, typed: readonly string[]): Failure {
  const inputs = typed.map((input) => ` ${shellWord(input)}`).join('');
  return new Failure(`browse needs ${what}; without one, use \`decode\`:`, [
    `asterix021 decode${inputs} --format table`,
  ]);
}

async function browse(typed: string[], options: BrowseOptions): Promise<number> {
  if (!isatty(STDOUT)) throw needsTerminal('a terminal', typed);
  if (process.env.TERM === 'dumb') throw needsTerminal('a terminal that can move its cursor', typed);
  const inputs = await resolveInputs(typed, options);
  if (inputs.paths.includes(STANDARD_INPUT) && isatty(STDIN))
    throw new Failure('browse needs an input: name a file or a udp:// address, or pipe the data in');
  const { openKeyboard } = await import('../../browse/keyboard.js');
  const keyboard = openKeyboard();
  if (!keyboard) throw needsTerminal('a terminal for its keys', typed);
  const columns =
    options.fields && (await (await import('../columns.js')).chooseColumns(options.fields, inputs, options));
  const { TerminalBrowser } = await import('../terminal/terminal-browser.js');
  return new TerminalBrowser(inputs, options, columns, keyboard, (await outputTerminal()).palette).run();
}
