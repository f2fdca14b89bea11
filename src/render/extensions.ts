/** What the extension of an output's name promises, and whether the command keeps that. */

import { extname } from 'node:path';

/** What can be written, in words; the extensions for it; and the command that writes it. */
const CONTENTS = {
  jsonl: ['JSON lines', '.jsonl .ndjson .json', 'decode'],
  csv: ['CSV', '.csv', 'decode'],
  geojson: ['GeoJSON', '.geojson .json', 'decode'],
  kml: ['KML', '.kml .xml', 'decode'],
  parquet: ['Parquet', '.parquet .pq', 'decode'],
  text: ['text', '.txt .log .hex', 'decode --format table'],
  page: ['an HTML page', '.html .htm', 'report'],
  pcap: ['a pcap', '.pcap .cap', 'extract'],
  raw: ['raw ASTERIX', '.ast .asterix .raw .bin', 'extract'],
} as const;

export type Contents = keyof typeof CONTENTS;

/** Kinds of file that no command writes. */
const ADVICE: readonly [RegExp, string][] = [
  [/^\.pdf$/, 'for a PDF, print the page of `report` from a browser'],
  [/^\.(xlsx?|ods|tsv)$/, 'for a spreadsheet, `decode` writes .csv'],
  [/^\.kmz$/, '`decode` writes .kml'],
  [/^\.pcapng$/, '`extract` writes .pcap'],
  [/^\.(gz|xz|zst|bz2|zip)$/, 'it is not compressed'],
];

export function contentsNamedBy(path: string): Contents | undefined {
  return (Object.keys(CONTENTS) as Contents[]).find((contents) => fits(path, contents));
}

function fits(path: string, contents: Contents): boolean {
  return CONTENTS[contents][1].split(' ').includes(extname(path).toLowerCase());
}

/** Undefined if the extension fits. */
export function extensionWarning(path: string, contents: Contents): string | undefined {
  const extension = extname(path).toLowerCase();
  if (extension === '' || fits(path, contents)) return undefined;
  const named = contentsNamedBy(path);
  const advice = named
    ? `\`${CONTENTS[named][2]}\` writes ${CONTENTS[named][0]}`
    : ADVICE.find(([pattern]) => pattern.test(extension))?.[1];
  // Recorders give raw ASTERIX all kinds of extension.
  if (!advice && contents === 'raw') return undefined;
  return `${path} gets ${CONTENTS[contents][0]}, which its extension does not fit${advice ? `; ${advice}` : ''}`;
}
