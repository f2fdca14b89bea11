/** Tells the kind of an input from its first bytes. */

import { blockLength, endOfBlocks, USUAL_BLOCK_BYTES } from '../block-headers.js';
import { InputError } from '../errors.js';
import { encodingOf } from '../text/lines.js';
import { foreignFileOf } from './foreign.js';
import { isPcap } from './pcap-header.js';
import { isPcapng } from './pcapng.js';
import { fitRecorder, RECORDERS, type RecorderFit, UNFRAMED } from './recorders.js';

export const INPUT_FORMATS = ['pcap', 'pcapng', 'raw', 'hex', 'final', 'oradis', 'gps', 'rff'] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

/** Enough for every magic number. */
export const MAGIC_BYTES = 12;

export function detectByMagic(head: Uint8Array): InputFormat | undefined {
  const foreign = foreignFileOf(head);
  if (foreign) throw new InputError(`this is ${foreign}`);
  if (isPcap(head)) return 'pcap';
  return isPcapng(head) ? 'pcapng' : undefined;
}

export function bestRecorder(head: Uint8Array, name?: InputFormat): RecorderFit {
  const fits = RECORDERS.filter((recorder) => !name || recorder.name === name).map((recorder) =>
    fitRecorder(recorder, head),
  );
  return fits.reduce((best, fit) => (fit.share > best.share ? fit : best));
}

export function detectByContent(head: Uint8Array): InputFormat {
  if (startsWithBlocks(head)) return 'raw';
  const binary = binaryShare(head);
  if (binary === 0) return 'hex';
  const { recorder, share, frames } = bestRecorder(head);
  // The GPS framing has no mark of its own, and chance finds it in raw data, though hardly at its very place.
  // A very long first block of another category is such a chance too, as a few of those fill the head.
  const [first] = frames;
  const startsLikeGps =
    first === recorder.fileHeaderBytes && (head[first] === 21 || blockLength(head, first) < USUAL_BLOCK_BYTES);
  const isConvincing = recorder.name !== 'gps' || (startsLikeGps && share > fitRecorder(UNFRAMED, head).share);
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
