/** Finds the bytes in a line of hex without an offset. */
import { isFamiliarBlocks, startsLikeBlock } from '../block-headers.js';

/** Fewer bytes than this among other words are taken for part of a title. */
const SHORTEST_DATA = 6;
/** The digits of the smallest CAT021 block, and more than any counter or timestamp has. */
const BLOCK_DIGITS = 26;
const HEX = /^[0-9a-f]+$/i;
const HARDWARE_ADDRESS = /(?<![\w:-])[0-9a-f]{2}([:-])(?:[0-9a-f]{2}\1){4}[0-9a-f]{2}(?![\w:-])(?=.*\s)/gi;
const TIME = /\d:\d\d:\d\d|^\d{4,}\.\d+:?$/;

function isBytes(token: string): boolean {
  return token.length % 2 === 0 && HEX.test(token);
}

export function toBytes(tokens: readonly string[]): Uint8Array {
  return new Uint8Array(Buffer.from(tokens.join(''), 'hex'));
}

function isBlocks(tokens: readonly string[]): boolean {
  const bytes = toBytes(tokens);
  return isFamiliarBlocks(bytes, 0, bytes.length);
}

/** Without mail quoting, colour codes and the unusual spaces that word processors put in. */
export function cleanLine(line: string): string {
  return line
    .replace(/\p{Cc}\[[\d;]{0,20}m|\p{Cf}/gu, '')
    .replace(/[\p{Zs}\uFFFD]|[^\t\P{Cc}]/gu, ' ')
    .replace(/^[\s>]+/, '')
    .trimEnd();
}

export function withoutLineComment(line: string): string {
  return line.replace(/^(;|--|%).*|(^|\s)(#(?!\d+\b.*[0-9a-f]{12})|\/\/).*/i, '').trimEnd();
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

/** In a row of a table, the one cell that is data. Its neighbours may be numbers, which read as hex too. */
function hexColumnOf(line: string): string | undefined {
  const cells = line.split(/[,;\t|]/).map((cell) => cell.trim().replace(/^["']|["']$/g, ''));
  if (cells.length < 2) return undefined;
  const data = cells.filter((cell) => {
    const digits = cell.replace(/^0x|[ :]/gi, '');
    return (
      isBytes(digits) && (digits.length >= BLOCK_DIGITS || (digits.length >= 2 * SHORTEST_DATA && isBlocks([digits])))
    );
  });
  return data.length === 1 ? data[0] : undefined;
}

/** The bytes of a line without offsets: none for a title, and a reason if it cannot be read in one way only. */
export function parsePlainLine(line: string): Uint8Array | string {
  const isSpacedPairs = !/[^0-9a-f ]|\S{3}|(^| )\S( |$)/i.test(line);
  if (isSpacedPairs || isBytes(line)) return toBytes([line.replaceAll(' ', '')]);
  const column = hexColumnOf(line);
  if (column) return parsePlainLine(column);
  const tokens = tokenise(line.replace(HARDWARE_ADDRESS, ' address '));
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
  const [long, ...others] = data.toSorted((a, b) => b.length - a.length);
  const isAmongNumbers = long.length >= BLOCK_DIGITS && others.every((token) => /^\d{1,20}$/.test(token));
  if (isAmongNumbers && startsLikeBlock(toBytes([long])) && !startsLikeBlock(toBytes(data))) return toBytes([long]);
  if (after && /^\d+$/.test(data[data.length - 1]) && isBlocks(data.slice(0, -1))) return toBytes(data.slice(0, -1));
  const slip = [before, after].find(
    (token) => HEX.test(token) || (token.length === data[0].length && /^\w*\d\w*$/.test(token)),
  );
  return slip ? describeSlip(slip) : toBytes(data);
}
