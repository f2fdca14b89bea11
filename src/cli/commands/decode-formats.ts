/** Sets up the printer for each format of `decode`. A printer is loaded only when it is asked for. */

import type { Consumer } from '../../pipeline/consumer.js';
import type { Output } from '../../pipeline/output.js';
import type { FindingSink } from '../../records/findings.js';
import type { MapPrinter } from '../../render/files/map-printer.js';
import type { SelectionJson } from '../../render/selection-text.js';
import type { TextBuffer } from '../../render/text-buffer.js';
import type { Columns } from '../../select/columns.js';
import { outputTerminal } from '../terminal/terminal.js';

export const FORMATS = ['table', 'jsonl', 'hex', 'csv', 'geojson', 'kml', 'parquet'] as const;
export type Format = (typeof FORMATS)[number];

export interface PrintRequest {
  format: Format;
  columns: Columns | undefined;
  isVerbose: boolean;
  hasDecimalComma: boolean;
  isForFile: boolean;
}

export interface Printer {
  consumer: Consumer;
  /** Writes the end of the file. It gives what was left out or assumed, in words. */
  close?(selection: SelectionJson | undefined): Promise<string[]>;
}

const QUEUED_MAP_BYTES = 1024 * 1024;

export async function printerFor(request: PrintRequest, output: Output): Promise<Printer> {
  const { format, columns } = request;
  if (format === 'jsonl' && !columns) return { consumer: { takes: 'json-lines', output } };
  if (format === 'geojson')
    return mapPrinter(new (await import('../../render/files/geojson.js')).GeoJsonPrinter(output.write), output);
  if (format === 'kml')
    return mapPrinter(new (await import('../../render/files/kml.js')).KmlPrinter(output.write), output);
  if (format === 'parquet' && columns) {
    const sink = await (await import('../../render/files/parquet.js')).ParquetPrinter.create(
      columns,
      output.writeBytes,
    );
    const close: Printer['close'] = async (selection) => {
      sink.end(selection);
      return [];
    };
    return { consumer: { takes: 'findings', sink, output }, close };
  }
  const out = new (await import('../../render/text-buffer.js')).TextBuffer(output.writeBytes);
  return { consumer: { takes: 'findings', sink: await textSink(request, out), output, flush: () => out.flush() } };
}

async function textSink(
  { format, columns, isVerbose, hasDecimalComma, isForFile }: PrintRequest,
  out: TextBuffer,
): Promise<FindingSink> {
  if (format === 'jsonl' && columns)
    return (await import('../../render/rows/field-lines.js')).fieldLinesPrinter(columns, out);
  if (format === 'csv' && columns)
    return (await import('../../render/rows/csv.js')).csvPrinter(columns, out, hasDecimalComma);
  const terminal = await outputTerminal(isForFile);
  if (format === 'hex')
    return new (await import('../../render/views/hex-dump.js')).HexDumpPrinter(terminal.palette, out);
  if (isVerbose) return new (await import('../../render/views/verbose.js')).VerbosePrinter(terminal, out);
  return new (await import('../../render/rows/table.js')).TablePrinter(columns, terminal, out);
}

function mapPrinter(sink: MapPrinter, output: Output): Printer {
  const writeFeatures = async (isEnd: boolean): Promise<void> => {
    for (const _ of sink.features(isEnd)) await output.drain(QUEUED_MAP_BYTES);
  };
  const close: Printer['close'] = async (selection) => {
    await writeFeatures(true);
    sink.end(selection);
    return sink.caveats();
  };
  return { consumer: { takes: 'traffic', sink, output, catchUp: () => writeFeatures(false) }, close };
}
