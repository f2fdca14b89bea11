/** Tells which files belong to one recording, since each station may have been captured on its own. */

import type { InputSummary } from '../../records/input-summary.js';
import { TimeSpan } from '../time-span.js';

type Files = ReadonlySet<string | undefined>;

export interface Recording {
  captureSpan: TimeSpan;
  hasOtherSources: boolean;
}

/**
 * The recording that a source's `own` files are part of. Files that share a source belong together.
 * A file with no source may show that any station was silent, so it belongs to every recording.
 */
export function recordingOf(
  own: Files,
  all: readonly Files[],
  inputs: readonly InputSummary[],
  hasEnd: boolean,
): Recording {
  const files = new Set(own);
  for (let size = -1; size !== files.size; ) {
    size = files.size;
    for (const other of all) if ([...other].some((file) => files.has(file))) for (const file of other) files.add(file);
  }
  const span = new TimeSpan();
  for (const { name, captured } of inputs) {
    const { first, last } = captured;
    if (first > last || (!files.has(name) && all.some((other) => other.has(name)))) continue;
    span.add(first);
    if (hasEnd) span.add(last);
  }
  return {
    captureSpan: span,
    hasOtherSources: all.some((other) => other !== own && [...other].some((file) => files.has(file))),
  };
}
