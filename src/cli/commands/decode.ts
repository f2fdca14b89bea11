import { isatty } from 'node:tty';
import { Command, Option } from 'commander';
import { STDOUT } from '../../capture/io/files.js';
import type { Consumer } from '../../pipeline/consumer.js';
import { type Inputs, namesFiles } from '../../pipeline/inputs.js';
import { Output } from '../../pipeline/output.js';
import type { Run, RunOptions } from '../../pipeline/run.js';
import type { FindingSink } from '../../records/findings.js';
import { selectionJson } from '../../render/selection-text.js';
import { EXIT, exitingWith, Failure } from '../failure.js';
import { resolveInputs } from '../inputs.js';
import { examples } from '../options/examples.js';
import { addLiveOptions, addReadOptions, inputsArgument, jobsOption, onlyProblemsOption } from '../options/reading.js';
import * as value from '../options/values.js';
import { createRun, finish, read } from '../running.js';
import { outputTerminal } from '../terminal/terminal.js';

type Format = 'table' | 'jsonl' | 'hex' | 'csv' | 'geojson';

interface DecodeOptions extends RunOptions {
  format?: Format;
  fields?: string[];
  verbose?: boolean;
  strict?: boolean;
}

export function decodeCommand(): Command {
  const command = new Command('decode')
    .description('print records')
    .addArgument(inputsArgument())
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
    .addOption(onlyProblemsOption())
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
    .action(exitingWith(decode));
  return addLiveOptions(addReadOptions(command));
}

async function decode(typed: string[], options: DecodeOptions): Promise<number> {
  const inputs = await resolveInputs(typed, options);
  const { verbose, fields } = options;
  const format = options.format ?? (verbose || isatty(STDOUT) ? 'table' : 'jsonl');
  if (verbose && (format !== 'table' || fields))
    throw new Failure('--verbose is a table of every field; leave out --format and --fields');
  if (fields && (format === 'hex' || format === 'geojson'))
    throw new Failure('--fields goes with table, jsonl and csv');
  if (format === 'geojson') return decodeToGeoJson(inputs, options);

  const output = new Output();
  const consumer = await consumerFor(format, { ...options, fields: fields && [...new Set(fields)] }, inputs, output);
  const run = createRun(inputs, options, consumer, { streams: true });
  await read(run);
  await output.finish();
  return finish(run, statusOfRun(run, options));
}

async function consumerFor(
  format: Exclude<Format, 'geojson'>,
  { fields, verbose }: DecodeOptions,
  inputs: Inputs,
  output: Output,
): Promise<Consumer> {
  if (format === 'jsonl' && !fields) return { takes: 'json-lines', output };
  const out = new (await import('../../render/text-buffer.js')).TextBuffer(output.writeBytes);
  const printing = (sink: FindingSink): Consumer => ({ takes: 'findings', sink, output, flush: () => out.flush() });
  switch (format) {
    case 'jsonl':
      return printing((await import('../../render/rows/field-lines.js')).fieldLinesPrinter(fields ?? [], out));
    case 'csv': {
      const { csvPrinter, defaultCsvFields } = await import('../../render/rows/csv.js');
      return printing(csvPrinter(fields ?? defaultCsvFields(namesFiles(inputs)), out));
    }
    case 'hex': {
      const { HexDumpPrinter } = await import('../../render/views/hex-dump.js');
      return printing(new HexDumpPrinter((await outputTerminal()).palette, out));
    }
    case 'table': {
      const terminal = await outputTerminal();
      if (verbose) return printing(new (await import('../../render/views/verbose.js')).VerbosePrinter(terminal, out));
      return printing(new (await import('../../render/rows/table.js')).TablePrinter(fields, terminal, out));
    }
  }
}

async function decodeToGeoJson(inputs: Inputs, options: DecodeOptions): Promise<number> {
  const { GeoJsonPrinter, leftOutOfTracks } = await import('../../render/files/geojson.js');
  const output = new Output();
  const sink = new GeoJsonPrinter(output.write);
  const writeFeatures = async (isEnd: boolean): Promise<void> => {
    for (const _ of sink.features(isEnd)) await output.drain(1024 * 1024);
  };
  const run = createRun(
    inputs,
    options,
    { takes: 'traffic', sink, output, catchUp: () => writeFeatures(false) },
    { streams: true },
  );
  await read(run);
  await writeFeatures(true);
  sink.end(selectionJson(run.selection));
  await output.finish();
  return finish(
    run,
    statusOfRun(run, options),
    [run.selection.totalsText(), leftOutOfTracks(sink.tracks.leftOut)].filter(Boolean).join('; '),
  );
}

function statusOfRun({ selection }: Run, { strict }: DecodeOptions): number {
  return strict && selection.errors > 0 ? EXIT.errorsFound : EXIT.done;
}
