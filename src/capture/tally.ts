/** Keeps the books of an input: every packet, byte and line is entered once. */
import type { Origin } from './payload.js';

export interface SkipReason {
  /** Follows a count: "20 packets" "of EtherType 0x88b5". */
  text: string;
  /**
   * `other`: it was understood, and is not ASTERIX. `unread`: we could not tell what it is.
   * `unwanted`: it may well hold CAT021, but is a copy or was not asked for.
   */
  kind: 'other' | 'unread' | 'unwanted';
}

export interface Amount {
  packets?: number;
  bytes?: number;
  lines?: number;
}

export interface Skipped extends Required<Amount> {
  kind: SkipReason['kind'];
  /** How many of its pieces hold a CAT021 block. */
  withCat021: number;
}

/** Noise can name any number of protocols. */
const MAX_REASONS = 64;
const MAX_NOTES = 32;

export class CaptureTally {
  format = '';
  bytes = 0;
  packets = 0;
  flows = 0;
  /** Packets that went to be decoded, and those that the file had damaged. All others are skipped. */
  asterixPackets = 0;
  damagedPackets = 0;
  /** The bytes round the blocks: headers of the file and the network, wrappings, padding, and TCP's repeats. */
  framingBytes = 0;
  /** Bytes after the end of gzip data, which are not among `bytes`. */
  bytesAfterGzip = 0;
  /** For text: its lines, and the bytes that they spell. */
  text: { lines: number; dataLines: number; damagedLines: number; bytes: number } | undefined;
  /** When the recording began and ended, by the times of all its packets, in seconds since 1970. */
  readonly captured = { first: Infinity, last: -Infinity };
  readonly skipped = new Map<string, Skipped>();
  /** What the user must know to trust the results: a limit that was reached, or something that was inferred. */
  readonly notes = new Set<string>();

  note(text: string): void {
    if (this.notes.size < MAX_NOTES) this.notes.add(text);
  }

  /** A negative amount takes back what proved to be ASTERIX after all. */
  skip(reason: SkipReason, { packets = 0, bytes = 0, lines = 0 }: Amount): Skipped {
    const isTooMany = this.skipped.size >= MAX_REASONS && reason.kind === 'unread' && !this.skipped.has(reason.text);
    const text = isTooMany ? 'of further kinds that we do not know' : reason.text;
    let entry = this.skipped.get(text);
    if (!entry) {
      entry = { kind: reason.kind, packets: 0, bytes: 0, lines: 0, withCat021: 0 };
      this.skipped.set(text, entry);
    }
    entry.packets += packets;
    entry.bytes += bytes;
    entry.lines += lines;
    return entry;
  }
}

export function amountOf({ packetCount, packetBytes }: Origin): Required<Omit<Amount, 'lines'>> {
  return { packets: packetCount, bytes: packetBytes };
}
