/** Tells the kind of an input from its first bytes. */

import { blockLength, endOfBlocks } from '../block-headers.js';
import { InputError } from '../errors.js';
import { encodingOf } from '../text/lines.js';
import { isPcap } from './pcap-header.js';
import { isPcapng } from './pcapng.js';
import { fitRecorder, RECORDERS, type RecorderFit, UNFRAMED } from './recorders.js';

export const INPUT_FORMATS = ['pcap', 'pcapng', 'raw', 'hex', 'final', 'oradis', 'gps', 'rff'] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

/** Enough for every magic number. */
export const MAGIC_BYTES = 12;

const FOREIGN_FILES: readonly [magic: string, advice: string][] = [
  ['PK\x03\x04', 'a zip archive; unpack it with `unzip -p FILE | asterix021 decode`'],
  ['\xfd7zXZ\x00', 'an xz file; unpack it with `xz -dc FILE | asterix021 decode`'],
  ['\x28\xb5\x2f\xfd', 'a zstd file; unpack it with `zstd -dc FILE | asterix021 decode`'],
  ['BZh', 'a bzip2 file; unpack it with `bzip2 -dc FILE | asterix021 decode`'],
  ['\x04\x22\x4d\x18', 'an lz4 file; unpack it with `lz4 -dc FILE | asterix021 decode`'],
  ['7z\xbc\xaf\x27\x1c', 'a 7z archive; unpack it with `7z x -so FILE | asterix021 decode`'],
  ['\x1f\x8b\x08', 'gzip data; unpack it with `gzip -dc FILE | asterix021 decode`'],
  ['\x34\xcd\xb2\xa1', 'a patched pcap; convert it with `editcap FILE new.pcapng`'],
  ['snoop\0\0\0', 'a snoop capture; convert it with `editcap FILE new.pcapng`'],
  ['{"type":"', 'JSON lines; `asterix021 encode FILE` turns those back into ASTERIX'],
];

function latin1(bytes: Uint8Array, start: number, end: number): string {
  return String.fromCharCode(...bytes.subarray(start, end));
}

export function detectByMagic(head: Uint8Array): InputFormat | undefined {
  if (isPcap(head)) return 'pcap';
  if (isPcapng(head)) return 'pcapng';
  const foreign = FOREIGN_FILES.find(([magic]) => latin1(head, 0, magic.length) === magic);
  if (foreign) throw new InputError(`this is ${foreign[1]}`);
  return undefined;
}

export function bestRecorder(head: Uint8Array, name?: InputFormat): RecorderFit {
  const fits = RECORDERS.filter((recorder) => !name || recorder.name === name).map((recorder) =>
    fitRecorder(recorder, head),
  );
  return fits.reduce((best, fit) => (fit.share > best.share ? fit : best));
}

export function detectByContent(head: Uint8Array): InputFormat {
  if (latin1(head, 257, 262) === 'ustar') throw new InputError('this is a tar archive; unpack it with `tar -xf FILE`');
  if (startsWithBlocks(head)) return 'raw';
  const binary = binaryShare(head);
  if (binary === 0) return 'hex';
  const { recorder, share, frames } = bestRecorder(head);
  // The GPS framing has no mark of its own, and chance finds it in raw data, though hardly at its very place.
  const isConvincing =
    recorder.name !== 'gps' || (frames[0] === recorder.fileHeaderBytes && share > fitRecorder(UNFRAMED, head).share);
  if (share > 0.4 && isConvincing) return recorder.name;
  return binary < 0.01 ? 'hex' : 'raw';
}

function startsWithBlocks(head: Uint8Array): boolean {
  const end = endOfBlocks(head, 0, head.length);
  let index = 0;
  for (let blocks = 0; blocks < 4 && index < end; blocks++) index += blockLength(head, index);
  // Text that starts with a digit or a tab has a familiar category too, but a LEN of thousands.
  return end > 0 && (end === head.length || index < end) && head[1] < 0x09;
}

/** The share of characters that no text has. */
function binaryShare(head: Uint8Array): number {
  const text = new TextDecoder(encodingOf(head)).decode(head.subarray(0, 8192));
  const ascii = text.match(/[\t\n\r -~]+/g)?.join('').length ?? 0;
  if (ascii < text.length / 2) return 1;
  return (text.replace(/[\t\n\f\r]/g, '').match(/\p{Cc}/gu)?.length ?? 0) / Math.max(1, text.length);
}
