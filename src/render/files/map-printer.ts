/** What the formats for maps share. */

import { plural } from '../../base/wording.js';
import type { TrafficSink } from '../../traffic/observation.js';
import type { Tracks } from '../../traffic/tracks.js';
import type { SelectionJson } from '../selection-text.js';

export interface MapPrinter extends TrafficSink {
  /** Writes the tracks that are due. It yields after each, so that the output can drain. */
  features(isEnd: boolean): Generator<void>;
  /** What was left out or assumed, in words. */
  caveats(): string[];
  /** Closes the file, and says in it what it rests on. */
  end(selection: SelectionJson | undefined): void;
}

/** Seven decimals are about a centimetre, which is finer than any item. */
export function roundedDegrees(degrees: number): number {
  return Math.round(degrees * 1e7) / 1e7;
}

export function leftOutOfTracks({ untrusted, wild }: Tracks['leftOut']): string[] {
  const parts = [
    wild > 0 && plural(wild, 'wild position'),
    untrusted > 0 && `${plural(untrusted, 'position')} of records that cannot be trusted or have no address`,
  ];
  return wild + untrusted > 0 ? [`the tracks leave out ${parts.filter(Boolean).join(' and ')}`] : [];
}
