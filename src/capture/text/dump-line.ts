/** Reads the lines of hex dumps, which start with an offset. */
import { toBytes } from './hex-line.js';

export interface DumpLine {
  /** As written: its radix is not known. */
  offset: string;
  bytes: Uint8Array;
  /** Plain `hexdump` and `od -x` print 16-bit words in the machine's byte order. */
  isWords: boolean;
}

/**
 * Reads a line of xxd, `hexdump -C`, tcpdump or Wireshark. `isDue` says whether an offset goes on with a dump, and
 * `digits` how long the offsets of that dump are.
 */
export function parseDumpLine(line: string, isDue: (offset: string) => boolean, digits?: number): DumpLine | undefined {
  const match = /^(?:0x)?([0-9a-f]{4,16})(:\s*|\s+|$)(.*)/i.exec(line);
  if (!match) return undefined;
  const [, offset, separator, rest] = match;
  const groups = hexColumn(rest);
  const isWords = offset.length === 7 && groups[0]?.length === 4;
  const standsOut = separator.startsWith(':') || offset.length > (groups[0]?.length ?? 5);
  const isEmpty = groups.length === 0 && (rest !== '' || !isDue(offset));
  const isRound = offset.endsWith('0') && (offset.startsWith('0') || offset.length === digits);
  if (!standsOut || isEmpty || !(isRound || isDue(offset))) return undefined;
  return { offset, bytes: toBytes(groups), isWords };
}

/** The groups of digits before the text column, which may itself look like hex. */
function hexColumn(text: string): string[] {
  const groups: string[] = [];
  const pattern = /((?:[0-9a-f]{2}){1,4})(?: - |-|\s+|$)/iy;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    groups.push(match[1]);
    const gap = match[0].slice(match[1].length);
    if (gap.length < 2 || gap.includes('-')) continue;
    const goesOn =
      groups.length < 16 || /^([0-9a-f]{2} ){3}/i.test(text.slice(pattern.lastIndex, pattern.lastIndex + 9));
    if (gap.length > 2 || match[1].length > 2 || groups.length % 4 !== 0 || !goesOn) break;
  }
  return groups;
}
