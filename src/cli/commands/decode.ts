import { Filter } from '../../analysis/filters.js';
import type { FindingSink } from '../../analysis/findings.js';
import { toJson } from '../../render/text.js';
import { EXIT, Failure } from '../failure.js';
import { JsonLines } from '../json-lines.js';
import { type ReadOptions, threadsFor } from '../options.js';
import { Output } from '../output.js';
import { type Consumer, Run } from '../run.js';
import { isTerminal, outputTerminal, STDOUT } from '../terminal.js';

type Format = 'table' | 'jsonl' | 'hex' | 'csv' | 'geojson';

interface DecodeOptions extends ReadOptions {
  format?: Format;
  fields?: string[];
  verbose?: boolean;
  strict?: boolean;
}

interface Printer extends Consumer {
  end?(): Promise<void>;
}

export async function decode(inputs: string[], options: DecodeOptions): Promise<number> {
  const { verbose, fields } = options;
  const fillsTerminal = isTerminal(STDOUT);
  const format = options.format ?? (verbose || fillsTerminal ? 'table' : 'jsonl');
  if (verbose && (format !== 'table' || fields))
    throw new Failure('--verbose is a table of every field; leave out --format and --fields');
  if (fields && (format === 'hex' || format === 'geojson'))
    throw new Failure('--fields goes with table, jsonl and csv');

  const output = new Output();
  const printer = await printerFor(
    format,
    { ...options, fields: fields && [...new Set(fields)] },
    inputs.length > 1,
    output,
  );
  const run = new Run(inputs, options, { ...printer, output, fillsTerminal });
  await run.read();
  await printer.end?.();
  await output.finish();
  return run.finish(options.strict && run.gate.errors > 0 ? EXIT.errorsFound : EXIT.done);
}

async function printerFor(
  format: Format,
  options: DecodeOptions,
  hasSeveralInputs: boolean,
  output: Output,
): Promise<Printer> {
  const { fields, verbose } = options;
  const { write } = output;
  switch (format) {
    case 'jsonl':
      return fields ? { sink: await fieldLines(fields, output) } : jsonLines(options, output);
    case 'csv': {
      const { csvPrinter, defaultCsvFields } = await import('../../render/csv.js');
      return { sink: csvPrinter(fields ?? defaultCsvFields(hasSeveralInputs), write) };
    }
    case 'geojson':
      return geoJson(output);
    case 'hex':
      return {
        sink: new (await import('../../render/hex-dump.js')).HexDumpPrinter((await outputTerminal()).palette, write),
      };
    case 'table':
      if (verbose)
        return { sink: new (await import('../../render/verbose.js')).VerbosePrinter(await outputTerminal(), write) };
      return { sink: (await import('../../render/table.js')).tablePrinter(fields, await outputTerminal(), write) };
  }
}

function jsonLines(options: DecodeOptions, output: Output): Printer {
  // Rendering is most of the work, and gets the second thread, unless few records are selected.
  const threadsForFraming = new Filter(options).isActive || options.onlyProblems ? 2 : 3;
  const sink = new JsonLines(output, options.ref, async () => {
    const threads = await threadsFor(options);
    return threads - (threads >= threadsForFraming ? 2 : 1);
  });
  return {
    sink,
    threadsForFraming,
    flush: () => sink.flush(),
    catchUp: () => sink.catchUp(),
    end: () => sink.catchUp(0),
  };
}

async function fieldLines(fields: readonly string[], { write }: Output): Promise<FindingSink> {
  const { FieldRows } = await import('../../render/fields.js');
  return new FieldRows(fields, (cells) =>
    write(`${toJson(Object.fromEntries(fields.map((field, index) => [field, cells[index]])))}\n`),
  );
}

async function geoJson(output: Output): Promise<Printer> {
  const sink = new (await import('../../render/geojson.js')).GeoJsonPrinter(output.write);
  const writeFeatures = async (isEnd: boolean): Promise<void> => {
    for (const _ of sink.features(isEnd)) await output.drain(1024 * 1024);
  };
  return { sink, catchUp: () => writeFeatures(false), end: () => writeFeatures(true) };
}
