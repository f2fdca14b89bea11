import type { Dissector } from '../dissector.js';
import { LIMITS } from '../limits.js';
import { type CaptureProblem, type ChunkReader, createSpan } from '../payload.js';
import type { SkipReason } from '../tally.js';
import { Dissections } from './dissections.js';
import { DumpBytes } from './dump-bytes.js';
import { type DumpLine, parseDumpLine } from './dump-line.js';
import { cleanLine, parsePlainLine, toBytes, withoutLineComment } from './hex-line.js';
import { TextLines } from './lines.js';
import { Base64Lines, BlockComments, base64Words, DecimalArrays, parseEscapedStrings } from './notations.js';
import { originOf, TextBytes } from './text-bytes.js';

interface Dump {
  /** The offset that is due; NaN after a line that could not be read. */
  position: number;
  /** After a wrong offset, the one that is due if it was only mistyped. */
  countedPosition: number;
  radix: number;
  digits: number;
  lastLine: Uint8Array;
  /** A `*` line came: the last line repeats up to the next offset. */
  repeats: boolean;
}

/** No block is longer. */
const LONGEST_REPEAT = 0xffff;
const NO_BYTES = new Uint8Array(0);

const NO_DATA: SkipReason = { text: 'of text with no data', kind: 'other' };
const DISSECTION: SkipReason = { text: 'in which Wireshark describes or repeats a packet', kind: 'unwanted' };
const WORDS: SkipReason = { text: 'of a dump of 16-bit words', kind: 'unread' };

/** Bytes as text: finds each line's notation, and enters every line as data, as a problem, or as skipped. */
export class TextFile implements ChunkReader {
  private readonly lines = new TextLines((text, number) => this.line(text, number));
  private readonly comments = new BlockComments();
  private readonly decimals = new DecimalArrays();
  private readonly base64 = new Base64Lines();
  private readonly dissections = new Dissections((hex) => {
    this.dumpBytes.flush();
    this.bytes.addLine(toBytes(hex.split(':')), this.lineNumber);
  });
  private readonly bytes: TextBytes;
  private readonly dumpBytes: DumpBytes;
  private readonly counts = { lines: 0, dataLines: 0, damagedLines: 0, bytes: 0 };
  private lineNumber = 0;
  private dump: Dump | undefined;
  private refusedWords = false;
  private followsData = false;

  constructor(private readonly dissector: Dissector) {
    this.bytes = new TextBytes(dissector);
    this.dumpBytes = new DumpBytes(this.bytes);
    dissector.tally.text = this.counts;
  }

  push(chunk: Uint8Array): void {
    this.lines.push(chunk);
    this.counts.bytes = this.bytes.offset;
  }

  release(): void {
    this.dumpBytes.flush();
    this.bytes.release();
  }

  end(): void {
    this.lines.end();
    this.dissections.endFrame();
    this.dumpBytes.flush();
    this.bytes.endStream(0);
    this.counts.bytes = this.bytes.offset;
  }

  private line(text: string | undefined, number: number): void {
    this.counts.lines = this.lineNumber = number;
    if (text === undefined) {
      this.refuse(
        `longer than the limit of ${LIMITS.lineCharacters} characters; wrap it with \`fold -w 64\``,
        'limit-exceeded',
      );
      return;
    }
    const line = cleanLine(text);
    const dumpLine = parseDumpLine(
      withoutLineComment(line),
      (offset) => this.dump?.repeats === true || this.radixIfDue(offset) !== undefined,
      this.dump?.digits,
    );
    if (dumpLine?.isWords || (this.refusedWords && /^[0-9a-f]{7}$/i.test(line))) this.wordsLine();
    else if (dumpLine) this.dumpLine(dumpLine);
    else if (line === '*' && this.dump) {
      this.dump.repeats = true;
      this.counts.dataLines++;
    } else if (this.dissections.isTreeLine(line)) this.skip(DISSECTION);
    else this.plainLine(line);
  }

  private plainLine(line: string): void {
    const bytes = this.parse(line);
    const startsRun = !this.followsData;
    if (typeof bytes === 'string') this.refuse(bytes);
    else if (bytes.length === 0) this.skip(NO_DATA, line);
    else if (this.dissections.isCopy(startsRun)) this.skip(DISSECTION);
    else {
      if (this.dump || startsRun) this.endDump();
      this.counts.dataLines++;
      this.bytes.addLine(bytes, this.lineNumber);
    }
    // An array ends with its bracket, even if the next starts on the next line.
    this.followsData = bytes.length > 0 && !/[\]})'"];?,?$/.test(line);
  }

  /** Strings come first, as they may hold what looks like a comment. */
  private parse(line: string): Uint8Array | string {
    const escaped = /^(#|\/\/)/.test(line) ? undefined : parseEscapedStrings(line);
    if (escaped !== undefined) return escaped;
    const bare = withoutLineComment(this.comments.strip(line));
    return this.base64.parse(bare) ?? this.decimals.parse(bare) ?? (bare ? parsePlainLine(bare) : NO_BYTES);
  }

  private wordsLine(): void {
    if (this.refusedWords) this.skip(WORDS);
    else this.refuse('a dump of 16-bit words does not show their byte order; use `hexdump -C` or xxd');
    this.refusedWords = true;
  }

  /** Offsets may be hex, octal or decimal. */
  private radixIfDue(offset: string): number | undefined {
    const { dump } = this;
    return [16, 8, 10].find((radix) => {
      const position = radix === 16 || /^\d+$/.test(offset) ? Number.parseInt(offset, radix) : Number.NaN;
      return position === dump?.position || position === dump?.countedPosition;
    });
  }

  private dumpLine({ offset, bytes }: DumpLine): void {
    const isFirst = Number.parseInt(offset, 16) === 0;
    if (this.dissections.isCopy(isFirst)) {
      this.endDump();
      this.skip(DISSECTION);
      return;
    }
    this.counts.dataLines++;
    if (this.dump && !isFirst) this.moveTo(this.dump, offset);
    else this.endDump();
    if (bytes.length === 0) return;
    const position = Number.parseInt(offset, 16);
    this.dump ??= {
      position,
      countedPosition: Number.NaN,
      radix: 16,
      digits: offset.length,
      lastLine: bytes,
      repeats: false,
    };
    this.extendDump(this.dump, bytes);
  }

  private moveTo(dump: Dump, offset: string): void {
    const { lastLine } = dump;
    const repeated = dump.repeats ? Number.parseInt(offset, dump.radix) - dump.position : 0;
    if (repeated > 0 && repeated <= LONGEST_REPEAT) this.extendDump(dump, Buffer.alloc(repeated, lastLine));
    const dueRadix = this.radixIfDue(offset);
    dump.radix = dueRadix ?? dump.radix;
    const due = dump.position;
    dump.position = Number.parseInt(offset, dump.radix);
    dump.countedPosition = dueRadix ? Number.NaN : due;
    if (dueRadix || Number.isNaN(due)) return;
    const end = due.toString(dump.radix).padStart(dump.digits, '0');
    const reason = `the offset is ${offset}, but the lines before it end at ${end}`;
    this.dumpBytes.addSlip(this.problem('hex-text', reason), this.lineNumber, dump.position < due);
  }

  private extendDump(dump: Dump, bytes: Uint8Array): void {
    dump.position += bytes.length;
    dump.countedPosition += bytes.length;
    dump.lastLine = bytes;
    dump.repeats = false;
    this.dumpBytes.add(bytes, this.lineNumber);
  }

  private endDump(): void {
    this.dumpBytes.flush();
    this.bytes.endRun();
    this.dump = undefined;
  }

  /** `line` is searched for a block, in case it is data after all. */
  private skip(reason: SkipReason, line = ''): void {
    const hex = line.replace(/0x|\\x|(?<=\b[0-9a-f]{2})[\s,:-]+/gi, '').match(/[0-9a-f]{26,}/gi) ?? [];
    const bytes = Buffer.concat([...hex.map((digits) => toBytes([digits])), ...base64Words(line)]);
    this.dissector.sink.skip(createSpan(bytes, 0, bytes.length, this.bytes.offset, originOf(this.lineNumber)), reason, {
      lines: 1,
    });
  }

  private refuse(reason: string, code: CaptureProblem['code'] = 'hex-text'): void {
    this.counts.damagedLines++;
    const problem = this.problem(code, reason);
    if (this.dump) {
      this.dump.position = Number.NaN;
      this.dumpBytes.addSlip(problem, this.lineNumber, false);
    } else this.bytes.endStream(this.lineNumber, problem);
  }

  private problem(code: CaptureProblem['code'], reason: string): CaptureProblem {
    return { code, message: `line ${this.lineNumber}: ${reason}` };
  }
}
