import type { PacketHeader } from 'pcap-parser';
import type { Dissector } from '../dissector.js';
import { LIMITS } from '../limits.js';
import { createOrigin, createSpan, type Fault, type Origin, uint32 } from '../payload.js';
import { FramedFile } from './framed-file.js';
import { FILE_HEADER_BYTES, PcapAdapter, type Slice } from './pcap-adapter.js';

const HEADER_BYTES = 16;
const [MICROSECOND_MAGIC, NANOSECOND_MAGIC] = [0xa1b2c3d4, 0xa1b23c4d];
const SECONDS_PER_DAY = 86400;

function isMagic(value: number): boolean {
  return value === MICROSECOND_MAGIC || value === NANOSECOND_MAGIC;
}

export function isPcap(bytes: Uint8Array, index = 0): boolean {
  const first = bytes[index];
  return first === 0xa1
    ? isMagic(uint32(bytes, index))
    : bytes[index + 3] === 0xa1 && isMagic(uint32(bytes, index, true));
}

/** Classic pcap. A file header may come again, as it does when files are joined with `cat`. */
export class PcapFile extends FramedFile {
  protected readonly smallestFrame = HEADER_BYTES;
  private adapter: PcapAdapter | undefined;
  private littleEndian = true;
  private nanosecondsPerTick = 1000;
  private snapLength = 0;
  private lastSeconds = Number.NaN;
  private besideDamage = false;

  constructor(private readonly dissector: Dissector) {
    super(dissector.sink);
  }

  protected claimedLength(index: number): number {
    if (!this.window.has(index + HEADER_BYTES)) return 0;
    if (isPcap(this.window.bytes, index)) return FILE_HEADER_BYTES;
    const captured = this.word(index + 8);
    const isBlank = captured === 0 && this.word(index) === 0;
    return captured > LIMITS.packetBytes || isBlank ? 0 : HEADER_BYTES + captured;
  }

  protected isSound(index: number): boolean {
    if (!this.window.has(index + HEADER_BYTES)) return false;
    const captured = this.word(index + 8);
    const original = this.word(index + 12);
    if (captured === 0 || captured > original || original > LIMITS.packetBytes) return isPcap(this.window.bytes, index);
    // A header that is out of step by a byte can still have two equal lengths, but not a sensible time.
    return (
      this.word(index + 4) * this.nanosecondsPerTick < 1e9 ||
      !(Math.abs(this.word(index) - this.lastSeconds) > SECONDS_PER_DAY) ||
      isPcap(this.window.bytes, index)
    );
  }

  protected override standsAlone(index: number): boolean {
    return isPcap(this.window.bytes, index) || [this.word(index + 12), this.snapLength].includes(this.word(index + 8));
  }

  protected isStart(index: number): boolean {
    if (!this.isSound(index)) return false;
    if (isPcap(this.window.bytes, index)) return true;
    if (this.word(index + 4) * this.nanosecondsPerTick >= 1e9) return false;
    const next = index + this.claimedLength(index);
    const isWhole = this.word(index + 8) === this.word(index + 12);
    const isNear = (seconds: number): boolean => Math.abs(this.word(index) - seconds) < SECONDS_PER_DAY;
    if (isWhole && isNear(this.lastSeconds) && this.lastSeconds > SECONDS_PER_DAY) return true;
    return this.window.endsAt(next) ? isWhole : this.isSound(next) && isNear(this.word(next));
  }

  protected read(index: number, length: number, besideDamage: boolean): void {
    const { bytes } = this.window;
    this.besideDamage = besideDamage;
    if (!isPcap(bytes, index)) {
      this.adapter?.parse(bytes, index, length);
      return;
    }
    this.littleEndian = bytes[index] !== 0xa1;
    this.nanosecondsPerTick = this.word(index) === NANOSECOND_MAGIC ? 1 : 1000;
    this.snapLength = this.word(index + 16);
    const header = bytes.subarray(index, index + length);
    const adapter = new PcapAdapter(header, this.littleEndian, (packet, data) =>
      this.packet(packet, data, adapter.linkType),
    );
    this.adapter = adapter;
  }

  private packet(header: PacketHeader, data: Slice, linkType: number): void {
    const nanoseconds = header.timestampMicroseconds * this.nanosecondsPerTick;
    const origin = createOrigin(++this.dissector.tally.packets);
    this.lastSeconds = header.timestampSeconds;
    if (nanoseconds < 1e9) {
      origin.seconds = header.timestampSeconds;
      origin.nanoseconds = nanoseconds;
      origin.timeDigits = this.nanosecondsPerTick === 1 ? 9 : 6;
    }
    origin.besideDamage = this.besideDamage;
    const span = createSpan(data.bytes, data.start, data.start + data.length, this.window.shift, origin);
    this.dissector.packet(span, linkType, header.capturedLength < header.originalLength);
  }

  protected diagnose(index: number): Fault {
    const [captured, original] = [this.word(index + 8), this.word(index + 12)];
    const lengths = `the header of ${this.frameName()} gives ${captured} captured bytes of ${original}`;
    const flaw =
      captured > LIMITS.packetBytes ? `, past the limit of ${LIMITS.packetBytes}` : ', but no packet follows there';
    return { code: 'capture-corrupt', message: lengths + flaw };
  }

  protected frameName(): string {
    return this.adapter ? `packet ${this.dissector.tally.packets + 1}` : 'the pcap file header';
  }

  /** What was lost is most likely one packet. Counting it keeps the later numbers true. */
  protected override damageOrigin(length: number): Origin {
    const { tally } = this.dissector;
    return createOrigin(this.adapter && length >= HEADER_BYTES ? ++tally.packets : 0);
  }

  private word(index: number): number {
    return uint32(this.window.bytes, index, this.littleEndian);
  }
}
