import { Dissector } from './dissector.js';
import { InputError } from './errors.js';
import { bestRecorder, detectByContent, detectByMagic, type InputFormat, MAGIC_BYTES } from './formats/detect.js';
import { PcapFile } from './formats/pcap.js';
import { isPcap } from './formats/pcap-header.js';
import { isPcapng, PcapngFile } from './formats/pcapng.js';
import { RecorderFile } from './formats/recorder-file.js';
import { LIMITS } from './limits.js';
import {
  type CaptureProblem,
  type ChunkReader,
  createOrigin,
  createSpan,
  emptySpan,
  type PacketTest,
  type PayloadSink,
} from './payload.js';
import type { CaptureTally } from './tally.js';
import { TextFile } from './text/text-file.js';
import { Window } from './window.js';

/** Reads an uncompressed input of any kind. */
export class CaptureReader implements ChunkReader {
  private readonly head = new Window();
  private readonly dissector: Dissector;
  private reader: ChunkReader | undefined;

  constructor(
    private readonly sink: PayloadSink,
    private readonly tally: CaptureTally,
    private readonly format?: InputFormat,
  ) {
    this.dissector = new Dissector(sink, tally);
  }

  push(chunk: Uint8Array): void {
    this.tally.bytes += chunk.length;
    if (this.reader) {
      this.reader.push(chunk);
      return;
    }
    this.head.append(chunk);
    if (this.head.end >= LIMITS.headBytes) this.open();
  }

  release(): void {
    const isTelling = this.head.end >= MAGIC_BYTES;
    if (!this.reader && isTelling && (this.format || this.isRecognisable())) this.open();
    this.reader?.release();
    this.dissector.release();
  }

  holdsPacket(test: PacketTest): boolean {
    return this.dissector.fragments.holdsPacket(test) || this.dissector.tcp.holdsPacket(test);
  }

  /** `problem` says why the input ended early. */
  end(problem?: CaptureProblem): void {
    if (!this.reader && this.head.end > 0) this.open();
    this.reader?.end();
    this.dissector.end();
    if (problem) this.sink.damage(emptySpan(this.tally.bytes, createOrigin()), problem);
  }

  /** A pause inside a recorder's file header or first frame must not settle the kind. */
  private isRecognisable(): boolean {
    const { bytes, end } = this.head;
    const head = bytes.subarray(0, end);
    const format = detectByMagic(head) ?? detectByContent(head);
    if (format === 'raw') return head[0] === 21 || end > 4096;
    return format !== 'hex' || head.includes(0x0a);
  }

  private open(): void {
    const received = this.head.bytes.subarray(0, this.head.end);
    const head = received.subarray(0, LIMITS.headBytes);
    const format = this.format ?? detectByMagic(head) ?? detectByContent(head);
    this.tally.format = format;
    this.reader = this.readerFor(format, head);
    this.reader.push(received);
  }

  private readerFor(format: InputFormat, head: Uint8Array): ChunkReader {
    if ((format === 'pcap' && !isPcap(head)) || (format === 'pcapng' && !isPcapng(head))) {
      throw new InputError(`this is not ${format}: it starts with ${Buffer.from(head.subarray(0, 4)).toString('hex')}`);
    }
    if (format === 'pcap') return new PcapFile(this.dissector);
    if (format === 'pcapng') return new PcapngFile(this.dissector);
    if (format === 'hex') return new TextFile(this.dissector);
    if (format === 'raw') return rawReader(this.sink);
    const { recorder, frames } = bestRecorder(head, format);
    return new RecorderFile(this.sink, this.tally, recorder, recorder.clock(head, frames));
  }
}

function rawReader(sink: PayloadSink): ChunkReader {
  const origin = createOrigin();
  let offset = 0;
  return {
    push(chunk: Uint8Array): void {
      sink.stream(createSpan(chunk, 0, chunk.length, offset, origin), false);
      offset += chunk.length;
    },
    release: () => sink.stream(emptySpan(offset, origin), true),
    end: () => sink.streamEnd(emptySpan(offset, origin)),
  };
}
