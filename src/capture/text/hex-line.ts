/** Finds the bytes in one line of pasted text. */
import { isFamiliarBlocks } from '../block-headers.js';

export interface DumpLine {
  /** As written: its radix is not known. */
  offset: string;
  bytes: Uint8Array;
  /** Plain `hexdump` and `od -x` print 16-bit words in the machine's byte order. */
  isWords: boolean;
}

/** Fewer bytes than this among other words are taken for part of a title. */
const SHORTEST_DATA = 6;
const HEX = /^[0-9a-f]+$/i;
const TIME = /\d:\d\d:\d\d|^\d{4,}\.\d+:?$/;

function isBytes(token: string): boolean {
  return token.length % 2 === 0 && HEX.test(token);
}

function toBytes(tokens: readonly string[]): Uint8Array {
  return new Uint8Array(Buffer.from(tokens.join(''), 'hex'));
}

function isBlocks(tokens: readonly string[]): boolean {
  const bytes = toBytes(tokens);
  return isFamiliarBlocks(bytes, 0, bytes.length);
}

/** Without comments, mail quoting, colour codes and the unusual spaces that word processors put in. */
export function cleanLine(line: string): string {
  return line
    .replace(/\p{Cc}\[[\d;]{0,20}m|\p{Cf}/gu, '')
    .replace(/[\p{Zs}\uFFFD]|[^\t\P{Cc}]/gu, ' ')
    .replace(/^[\s>]+/, '')
    .replace(/^(;|--|%).*|(^|\s)(#(?!\d+\b.*[0-9a-f]{12})|\/\/).*/i, '')
    .trimEnd();
}

/** Reads a line of xxd, `hexdump -C`, tcpdump or Wireshark. `isDue` says whether an offset goes on with a dump. */
export function parseDumpLine(line: string, isDue: (offset: string) => boolean): DumpLine | undefined {
  const match = /^(?:0x)?([0-9a-f]{4,16})(:\s*|\s+|$)(.*)/i.exec(line);
  if (!match) return undefined;
  const [, offset, separator, rest] = match;
  const groups = hexColumn(rest);
  const isWords = offset.length === 7 && groups[0]?.length === 4;
  const standsOut = separator.startsWith(':') || offset.length > (groups[0]?.length ?? 5);
  const isEmpty = groups.length === 0 && (rest !== '' || !isDue(offset));
  if (!standsOut || isEmpty || !(isDue(offset) || /^0.*0$/.test(offset))) return undefined;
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

function tokenise(line: string): string[] {
  return line
    .replace(/\\x/gi, ' ')
    .split(/[\s,;|"'`=()[\]{}<>‘’“”]+/)
    .flatMap((token) => {
      if (/^0x[0-9a-f]/i.test(token))
        return token
          .split(/0x/i)
          .slice(1)
          .map((digits) => digits.padStart(2, '0'));
      const pairs = token.split(/[:-]/);
      if (pairs.length > 3 && pairs.every((pair) => pair.length === 2 && HEX.test(pair))) return pairs;
      const label = token.lastIndexOf(':') + 1;
      return label > 0 && token.length - label >= 16 ? [token.slice(0, label), token.slice(label)] : token;
    })
    .filter(Boolean);
}

/** Hex with a slip in it, rather than a word or a timestamp. */
function isGarbled(token: string): boolean {
  return !isBytes(token) && token.length >= 24 && token.replace(/[0-9a-f]/gi, '').length <= token.length / 10;
}

function describeSlip(token: string): string {
  const wrong = /[^0-9a-f]/iu.exec(token);
  const from = Math.max(0, (wrong?.index ?? 0) - 8);
  const shown = JSON.stringify(token.slice(from, from + 20));
  return wrong
    ? `${JSON.stringify(wrong[0])} in ${shown} is not a hex digit`
    : `${shown} starts an odd number of hex digits (${token.length})`;
}

/** The bytes of a line without offsets: none for a title, and a reason if it cannot be read in one way only. */
export function parsePlainLine(line: string): Uint8Array | string {
  const isSpacedPairs = !/[^0-9a-f ]|\S{3}|(^| )\S( |$)/i.test(line);
  if (isSpacedPairs || isBytes(line)) return toBytes([line.replaceAll(' ', '')]);
  const tokens = tokenise(line);
  const garbled = tokens.find(isGarbled);
  if (garbled) return describeSlip(garbled);

  const runs: { from: number; to: number; digits: number }[] = [];
  tokens.forEach((token, index) => {
    if (!isBytes(token)) return;
    if (runs.at(-1)?.to !== index) runs.push({ from: index, to: index, digits: 0 });
    runs[runs.length - 1].to++;
    runs[runs.length - 1].digits += token.length;
  });
  const [run, second] = runs.sort((a, b) => b.digits - a.digits);
  if (!run) return tokens.length === 1 && /\d/.test(line) && HEX.test(line) ? describeSlip(line) : toBytes([]);
  const data = tokens.slice(run.from, run.to);
  const [before = '', after = ''] = [tokens[run.from - 1], tokens[run.to]];
  const standsAlone =
    run.to === tokens.length && (run.from === 0 || (TIME.test(before) && !/^(19|20)\d\d$/.test(data[0])));
  const isMostlyPairs =
    tokens.length >= 8 && tokens.filter((token) => token.length === 2 && HEX.test(token)).length > tokens.length / 2;
  if (run.digits < 2 * SHORTEST_DATA && !standsAlone && !isMostlyPairs) return toBytes([]);

  if (second?.digits >= 2 * SHORTEST_DATA && /[a-f]/i.test(tokens.slice(second.from, second.to).join(''))) {
    return `${JSON.stringify(tokens[Math.min(run.to, second.to)].slice(0, 20))} stands between two runs of hex`;
  }
  // A counter, a length or a timestamp of digits alone also reads as hex. The blocks' own lengths settle it.
  for (let skipped = 0; skipped <= 3 && skipped < data.length; skipped++) {
    const isSetApart = skipped === 0 || run.from > 0 || data[skipped - 1].length !== data[skipped].length;
    if (isSetApart && isBlocks(data.slice(skipped))) return toBytes(data.slice(skipped));
    if (!/^\d{1,20}$/.test(data[skipped])) break;
  }
  if (after && /^\d+$/.test(data[data.length - 1]) && isBlocks(data.slice(0, -1))) return toBytes(data.slice(0, -1));
  const slip = [before, after].find(
    (token) => HEX.test(token) || (token.length === data[0].length && /^\w*\d\w*$/.test(token)),
  );
  return slip ? describeSlip(slip) : toBytes(data);
}
