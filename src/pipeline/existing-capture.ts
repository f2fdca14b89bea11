/** Tells by its contents whether a file that is about to be replaced is a capture. */

import { closeSync, openSync, readSync } from 'node:fs';
import { constants, gunzipSync } from 'node:zlib';
import { endOfBlocks, startsLikeBlock } from '../capture/block-headers.js';
import { InputError } from '../capture/errors.js';
import { LIMITS } from '../capture/limits.js';
import { isTrusted } from '../records/findings.js';
import { Analyser } from './analyser.js';

/** With room for a long file header before the first block. */
const HEAD_BYTES = 2 * LIMITS.headBytes;
/** Captures shrink to about a third. At deflate's best this much gives 64 MiB. */
const GZIP_HEAD_BYTES = LIMITS.headBytes;

/** The format as `stats` names it, such as `pcap` or `raw in gzip`. Text counts as no capture: our views spell bytes too. */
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
  let hasRecord = false;
  const analyser = new Analyser({
    record: (record) => {
      hasRecord ||= isTrusted(record);
    },
    damage: () => {},
  });
  try {
    analyser.push(head);
    analyser.end();
  } catch (error) {
    // A file that we cannot read is never among the inputs of a run that succeeds.
    if (!(error instanceof InputError)) throw error;
  }
  const { format } = analyser.tally;
  // Any binary file is tried as raw ASTERIX, so that takes evidence: a record, or blocks of any category.
  if (format === 'raw')
    return hasRecord || startsLikeBlock(head) || endOfBlocks(head, 0, head.length) > head.length / 2
      ? format
      : undefined;
  return format === 'hex' ? undefined : format || undefined;
}
