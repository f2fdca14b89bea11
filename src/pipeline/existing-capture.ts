/** Tells by its contents whether a file that is about to be replaced is a capture. */

import { closeSync, openSync, readSync } from 'node:fs';
import { constants, gunzipSync } from 'node:zlib';
import { startsLikeBlock } from '../capture/block-headers.js';
import { InputError } from '../capture/errors.js';
import { LIMITS } from '../capture/limits.js';
import type { CaptureTally } from '../capture/tally.js';
import { isTrusted } from '../records/findings.js';
import { Analyser } from './analyser.js';

/** With room for a long file header before the first block. */
const HEAD_BYTES = 2 * LIMITS.headBytes;
/** Captures shrink to about a third. At deflate's best this much gives 64 MiB. */
const GZIP_HEAD_BYTES = LIMITS.headBytes;
/** Hex text may have a title and an empty line for each line of data. */
const SHARE_OF_DATA_LINES = 1 / 3;

interface Contents extends Pick<CaptureTally, 'format' | 'text'> {
  /** The bytes of trusted CAT021 records. Those with no CAT and LEN are left out, as our `hex` field holds such records. */
  recordBytes: number;
  /** The bytes of blocks of other categories. */
  otherBytes: number;
  damagedBytes: number;
}

/** The format as `stats` names it, such as `pcap` or `raw in gzip`. */
export function captureIn(path: string): string | undefined {
  const head = headOf(path);
  if (head[0] !== 0x1f || head[1] !== 0x8b) return formatOf(head);
  const format = formatOf(unzipped(head.subarray(0, GZIP_HEAD_BYTES)));
  return format && `${format} in gzip`;
}

function headOf(path: string): Uint8Array {
  const head = new Uint8Array(HEAD_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}

/** Of data that is corrupt, as much as unpacks. */
function unzipped(head: Uint8Array): Uint8Array {
  try {
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, HEAD_BYTES);
  } catch {
    return head.length > 0 ? unzipped(head.subarray(0, head.length >> 1)) : head;
  }
}

function formatOf(head: Uint8Array): string | undefined {
  const { format, text, recordBytes, otherBytes, damagedBytes } = contentsOf(head);
  const isMostlyBlocks = recordBytes + otherBytes > damagedBytes;
  // Any binary file is tried as raw ASTERIX, so that takes evidence.
  if (format === 'raw') return isMostlyBlocks || recordBytes > 0 || startsLikeBlock(head) ? format : undefined;
  // Any text is tried as hex. Our own outputs spell bytes too, but hold whole blocks only as a few examples.
  if (text) return isMostlyBlocks && text.dataLines >= SHARE_OF_DATA_LINES * text.lines ? format : undefined;
  return format || undefined;
}

function contentsOf(head: Uint8Array): Contents {
  const counts = { recordBytes: 0, otherBytes: 0, damagedBytes: 0 };
  const analyser = new Analyser({
    record: (record) => {
      if (isTrusted(record) && !record.block.isHeadless) counts.recordBytes += record.end - record.start;
    },
    skipped: ({ start, end }) => {
      counts.otherBytes += end - start;
    },
    damage: ({ span }) => {
      counts.damagedBytes += span.end - span.start;
    },
  });
  try {
    analyser.push(head);
    analyser.end();
  } catch (error) {
    // A file that we cannot read is never among the inputs of a run that succeeds.
    if (!(error instanceof InputError)) throw error;
  }
  const { format, text } = analyser.tally;
  return { format, text, ...counts };
}
