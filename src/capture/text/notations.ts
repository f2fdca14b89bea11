/** The ways other than hex in which programs print bytes. Each reader gives undefined for a line that is not its own. */
import { blockLength, isFamiliarBlocks, startsLikeBlock } from '../block-headers.js';
import { findIpPacket } from '../layers/ip-search.js';

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const QUOTED = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"/g;
/** Longer lines would overflow the stack of the patterns here, and no program prints a datagram as one. */
const LONGEST_LINE = 512 * 1024;

/** Python's `b'\x15\x00c'`, and strings of C or Go: what can be printed stands as itself. */
export function parseEscapedStrings(line: string): Uint8Array | string | undefined {
  if (!line.includes('\\x') || line.length > LONGEST_LINE) return undefined;
  // An apostrophe in the words before the first string is no quote.
  const first = line.search(/(?<=^|\W|\bb)['"][^'"]*\\x/);
  if (first < 0) return undefined;
  const strings = [...line.slice(first).matchAll(QUOTED)]
    .map(([, single, double]) => single ?? double)
    .filter((text) => text.includes('\\x'));
  if (strings.length === 0 || line.slice(first).replace(QUOTED, '').includes('\\x')) return undefined;
  const slip = /\\x(?![0-9a-f]{2}).{0,2}|[^\t -~]/i.exec(strings.join('').replaceAll('\\\\', ''));
  if (slip) return `${JSON.stringify(slip[0])} in the string is not a byte`;
  const characters = strings
    .join('')
    .replace(/\\(?:x([0-9a-f]{2})|([0-7]{1,3})|(.))/gi, (_, hex, octal, other) =>
      String.fromCharCode(
        hex ? Number.parseInt(hex, 16) : octal ? Number.parseInt(octal, 8) : (ESCAPES[other] ?? other.charCodeAt(0)),
      ),
    );
  return new Uint8Array(Buffer.from(characters, 'latin1'));
}

/** Fewer numbers than this, in brackets or not, are more likely something else. */
const SHORTEST_ARRAY = 8;

/** Arrays of decimal numbers, as JavaScript, Go and Python print them, or signed as Java does. They may span lines. */
export class DecimalArrays {
  /** `unknown`: a bracket is open, but nothing in it has shown what it holds. */
  private open: 'decimal' | 'unknown' | undefined;
  private wasDecimal = false;

  /** A string says why the line, although it is such an array, cannot be read. */
  parse(line: string): Uint8Array | string | undefined {
    const opening = Math.max(line.lastIndexOf('['), line.lastIndexOf('{'), line.search(/\((?!byte\))/));
    if (opening >= 0) this.open = 'unknown';
    const inside = line.slice(opening + 1).replaceAll('(byte)', '');
    const closing = inside.search(/[\]})]/);
    const { open } = this;
    if (closing >= 0) this.open = undefined;

    const list = closing >= 0 ? inside.slice(0, closing) : inside;
    const words = /^[\d\s,;-]*$/.test(list) ? list.split(/[\s,;]+/).filter(Boolean) : undefined;
    if (words?.length === 0) return undefined;
    // A leading zero is the mark of hex pairs.
    if (!words?.every((word) => /^(0|-?[1-9]\d{0,2})$/.test(word))) {
      this.open = undefined;
      this.wasDecimal = false;
      return undefined;
    }
    const numbers = words.map(Number);
    const bytes = Uint8Array.from(numbers);
    const isShown = words.some((word) => word.length !== 2 || word.startsWith('-'));
    const isLong =
      words.length >= SHORTEST_ARRAY && isShown && (open !== undefined || this.wasDecimal || startsLikeBlock(bytes));
    const startsOneALine = open === 'unknown' && opening < 0 && words[0] === '21';
    if (open !== 'decimal' && !isLong && !startsOneALine) return undefined;

    if (this.open) this.open = 'decimal';
    this.wasDecimal = true;
    const wrong = numbers.find((number) => number < -128 || number > 255);
    return wrong === undefined ? bytes : `${wrong} is not a byte; expected -128 to 255`;
  }
}

const BASE64_WORD = /(?<![\w+/-])[\w+/-]{16,}={0,2}/g;
/** A wrapping in front of a block is seldom longer. */
const LONGEST_PREFIX = 32;

export function base64Words(line: string): Uint8Array[] {
  const words = line.length > LONGEST_LINE ? [line] : (line.match(BASE64_WORD) ?? []);
  return words.filter((word) => /[^0-9a-fx-]/i.test(word)).map((word) => new Uint8Array(Buffer.from(word, 'base64')));
}

/** Any long word reads as base64, so it counts only if blocks or a packet come out, and in the lines that go on from there. */
export class Base64Lines {
  private goesOn = false;

  parse(line: string): Uint8Array | undefined {
    const isNextLine =
      this.goesOn && /^[\w+/-]+={0,2}$/.test(line) && line.length % 4 === 0 && !/^[0-9a-f]{24,}$/i.test(line);
    const bytes = isNextLine ? new Uint8Array(Buffer.from(line, 'base64')) : base64Words(line).find(isAsterixOrPacket);
    this.goesOn = bytes !== undefined;
    return bytes;
  }
}

function isAsterixOrPacket(bytes: Uint8Array): boolean {
  if (
    startsLikeBlock(bytes) ||
    isFamiliarBlocks(bytes, 0, bytes.length) ||
    findIpPacket(bytes, 0, bytes.length) !== undefined
  )
    return true;
  return bytes.subarray(0, LONGEST_PREFIX).some((_, start) => {
    const rest = bytes.length - start - blockLength(bytes, start);
    return startsLikeBlock(bytes, start) && rest >= 0 && rest <= LONGEST_PREFIX;
  });
}

/** Takes out the comments of C, which may span lines. */
export class BlockComments {
  private isOpen = false;

  strip(line: string): string {
    if (!this.isOpen && !line.includes('/*')) return line;
    let kept = '';
    for (let rest = line; ; this.isOpen = !this.isOpen) {
      // After a word, as in `data/*.pcap`, it opens nothing.
      const mark = this.isOpen ? rest.indexOf('*/') : rest.search(/(?<=^|[\s,;{]|0x\w\w)\/\*/);
      if (!this.isOpen) kept += `${mark < 0 ? rest : rest.slice(0, mark)} `;
      if (mark < 0) return kept.trim();
      rest = rest.slice(mark + 2);
    }
  }
}
