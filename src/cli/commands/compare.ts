import { Command, Option } from 'commander';
import { EXIT } from '../../pipeline/exit.js';
import { Output } from '../../pipeline/output.js';
import { selectionJson } from '../../render/selection-text.js';
import { toJson } from '../../render/text.js';
import { exitingWith } from '../failure.js';
import { examples } from '../options/examples.js';
import { addLiveOptions, addReadOptions, choiceOption, jobsOption, textOrJsonOption } from '../options/reading.js';
import * as value from '../options/values.js';
import { finish } from '../running.js';
import { complain, outputTerminal, say } from '../terminal/terminal.js';
import type { CompareOptions } from './compare-runs.js';

const DEFAULT_WINDOW_SECONDS = 60;

export function compareCommand(): Command {
  const command = new Command('compare')
    .description('say what one feed lost or changed against another')
    .argument('[input...]', 'A and B: two files or directories, or two udp:// or tcp:// feeds; with --by, one')
    .addOption(choiceOption('--by <kind>', 'compare the two flows or sources within one input', ['flow', 'source']))
    .option('--ignore <list>', 'fields to leave out: I021/010,077', value.listOf(value.field))
    .addOption(
      new Option('--window <seconds>', 'how far records may be out of order')
        .argParser(value.seconds)
        .default(DEFAULT_WINDOW_SECONDS),
    )
    .addOption(textOrJsonOption('jsonl'))
    .addOption(jobsOption())
    .addHelpText(
      'after',
      examples(
        'compare lan-a.pcap lan-b.pcap',
        'compare both-lans.pcap --by flow',
        'compare before.pcap after.ast --ignore I021/010,077 --format jsonl',
        'compare udp://239.0.0.21:8600 udp://239.0.1.21:8600 --duration 60',
      ),
    )
    .action(exitingWith(compare));
  return addLiveOptions(addReadOptions(command));
}

async function compare(typed: string[], options: CompareOptions): Promise<number> {
  const { readSides } = await import('./compare-runs.js');
  const { comparisonJson } = await import('../../render/compare/json.js');
  const { comparisonNotes, unreadNotes } = await import('../../render/compare/notes.js');
  const { comparisonText, verdictText } = await import('../../render/compare/text.js');
  const output = new Output();
  const { comparison, runs, names, leftOut, isComplete } = await readSides(typed, options, output);
  const labels = runs.length > 1 ? ['A', 'B'] : [''];
  const summarise = (): number =>
    Math.max(...runs.map((run, index) => finish(run, EXIT.done, undefined, labels[index])));
  if (output.isClosed) {
    await output.finish();
    // Nothing but differences has been written so far.
    return EXIT.errorsFound;
  }
  if (!isComplete) {
    const status = summarise();
    if (status !== EXIT.interrupted) complain('nothing was compared');
    return Math.max(status, EXIT.failed);
  }

  const readings = runs.map(({ summaries: inputs, incomplete, selection: { dropped } }, index) => ({
    label: labels[index],
    inputs,
    incomplete,
    dropped,
  }));
  const bases = runs.map(({ selection, incomplete }) => ({ selection: selectionJson(selection), incomplete }));
  const unread = unreadNotes(readings, leftOut);
  const json = comparisonJson(
    comparison,
    names.map((name, index) => ({ name, ...bases[index % runs.length] })),
    [...unread, ...comparisonNotes(comparison, readings)],
  );
  if (options.format === 'text') output.write(comparisonText(json, unread.length === 0, await outputTerminal()));
  if (options.format === 'json') output.write(`${toJson(json, 2)}\n`);
  await output.finish();
  summarise();
  if (options.format === 'jsonl') {
    if (options.by) say(`A is ${names[0]}, and B is ${names[1]}`);
    for (const note of comparisonNotes(comparison, [])) complain(note);
    for (const note of unreadNotes([], leftOut)) complain(note);
    say(verdictText(json, unread.length === 0));
  }
  if (!runs.every(({ isRead }) => isRead)) return EXIT.failed;
  return json.verdict === 'same' ? EXIT.done : EXIT.errorsFound;
}
