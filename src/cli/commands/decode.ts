import { isatty } from 'node:tty';
import { Command } from 'commander';
import { STDOUT } from '../../capture/io/files.js';
import { EXIT } from '../../pipeline/exit.js';
import { type Inputs, namesFiles } from '../../pipeline/inputs.js';
import { OutputFile } from '../../pipeline/output-file.js';
import type { RunOptions } from '../../pipeline/run-options.js';
import { contentsNamedBy } from '../../render/extensions.js';
import { selectionJson } from '../../render/selection-text.js';
import { ALL_FIELDS, serviceColumns } from '../../select/columns.js';
import { STATUS_KEYS } from '../../select/fields.js';
import { warnOfExtension } from '../extensions.js';
import { exitingWith, Failure } from '../failure.js';
import { resolveInputs } from '../inputs.js';
import { examples } from '../options/examples.js';
import {
  addLiveOptions,
  addReadOptions,
  categoriesOption,
  choiceOption,
  decimalCommaOption,
  fieldsOption,
  inputsArgument,
  jobsOption,
  onlyProblemsOption,
} from '../options/reading.js';
import { createRun, finish, read } from '../running.js';
import { FORMATS, type Format, printerFor } from './decode-formats.js';

interface DecodeOptions extends RunOptions {
  format?: Format;
  output?: string;
  fields?: string[];
  decimalComma?: boolean;
  verbose?: boolean;
  strict?: boolean;
}

export function decodeCommand(): Command {
  const command = new Command('decode')
    .description('print records')
    .addArgument(inputsArgument())
    .addOption(
      choiceOption('--format <format>', 'default: by the extension of -o; table on a terminal; else jsonl', FORMATS, {
        json: 'jsonl',
        ndjson: 'jsonl',
        text: 'table',
      }),
    )
    .option('-o, --output <file>', 'a .jsonl, .csv, .geojson, .kml or .parquet file')
    .addOption(fieldsOption())
    .addOption(decimalCommaOption())
    .addOption(categoriesOption())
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
        "decode *.pcap.gz --flight 'VLG*' --fields all -o vueling.csv",
        "decode capture.pcap --where 'nacp < 8' -o poor.kml",
        'decode --hex 15000dc1112014db0034618330',
        'decode udp://239.0.0.21:8600 --interface eth1 --record feed.pcap',
      ),
    )
    .action(exitingWith(decode));
  return addLiveOptions(addReadOptions(command));
}

async function decode(typed: string[], options: DecodeOptions): Promise<number> {
  const inputs = await resolveInputs(typed, options);
  const { output: path = '-', verbose = false, decimalComma = false, strict } = options;
  const isForFile = path !== '-';
  const format = formatOf(options, path);
  const file = new OutputFile(path, inputs.paths);
  if (format === 'parquet') file.refuseTerminal();
  warnOfExtension(path, format === 'table' || format === 'hex' ? 'text' : format);

  const fields = options.fields ?? (await defaultFields(format, inputs, options));
  const columns = fields && (await (await import('../columns.js')).chooseColumns(fields, inputs, options));
  const printer = await printerFor(
    { format, columns, isVerbose: verbose, hasDecimalComma: decimalComma, isForFile },
    file.output,
  );
  // Plain JSON lines have a status too, but the rules across records would take most of their speed.
  const showsStatus = columns
    ? columns.fields.some((field) => STATUS_KEYS.includes(field))
    : format === 'table' || format === 'hex';
  const run = createRun(inputs, { ...options, showsStatus, lateProblems: columns?.lateProblems }, printer.consumer, {
    streams: !isForFile,
  });
  await read(run);
  const { selection } = run;
  const caveats = (await printer.close?.(selectionJson(selection))) ?? [];
  await (run.isComplete ? file.commit() : file.output.finish());
  const totals = [selection.totalsText(), ...caveats, ...(isForFile ? [file.outcome] : [])].join('; ');
  return finish(run, strict && selection.errors > 0 ? EXIT.errorsFound : EXIT.done, totals);
}

/** Refuses options that do not go with the format. */
function formatOf({ format: asked, verbose, fields, decimalComma, categories }: DecodeOptions, path: string): Format {
  const contents = contentsNamedBy(path);
  const named = contents === 'text' ? 'table' : FORMATS.find((format) => format === contents);
  const usual = decimalComma ? 'csv' : path === '-' && isatty(STDOUT) ? 'table' : 'jsonl';
  const format = asked ?? (verbose ? 'table' : (named ?? usual));
  if (verbose && (format !== 'table' || fields))
    throw new Failure('--verbose is a table of every field; leave out --format and --fields');
  if (fields && ['hex', 'geojson', 'kml'].includes(format))
    throw new Failure('--fields goes with table, jsonl, csv and parquet');
  if (categories && ['geojson', 'kml'].includes(format))
    throw new Failure('a map shows CAT021 alone; leave out --categories');
  if (decimalComma && format !== 'csv') throw new Failure('--decimal-comma goes with CSV');
  return format;
}

async function defaultFields(
  format: Format,
  inputs: Inputs,
  { decimalComma = false, context, categories }: DecodeOptions,
): Promise<string[] | undefined> {
  if (format === 'parquet') return [ALL_FIELDS];
  if (format !== 'csv') return undefined;
  const { defaultCsvFields } = await import('../../render/rows/csv.js');
  const services = serviceColumns(categories ?? []);
  return [
    ...defaultCsvFields(namesFiles(inputs), decimalComma),
    ...(services.length > 0 ? ['category', 'source', ...services] : []),
    ...(context ? ['context'] : []),
  ];
}
