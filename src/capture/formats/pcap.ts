import type { Dissector } from '../dissector.js';
import { LINK_TYPE, layerForLinkType } from '../layers/link.js';
import { LIMITS } from '../limits.js';
import { type CaptureProblem, createOrigin, createSpan, type Origin, uint32 } from '../payload.js';
import { FramedFile, SHORTEST_CUT_PACKET } from './framed-file.js';
import { FILE_HEADER_BYTES, isPcap, type PcapHeader, readPcapHeader } from './pcap-header.js';

const HEADER_BYTES = 16;
const LONGEST_LINK_HEADER = 64;
const SECONDS_PER_DAY = 86400;

/** Classic pcap. A file header may come again, as it does when files are joined with `cat`. */
export class PcapFile extends FramedFile {
  protected readonly smallestFrame = HEADER_BYTES;
  private header: PcapHeader = { littleEndian: true, nanosecondsPerTick: 1000, snapLength: 0, linkType: 0 };
  private link = layerForLinkType(LINK_TYPE.ethernet);
  private hasBegun = false;
  private lastSeconds = Number.NaN;

  constructor(private readonly dissector: Dissector) {
    super(dissector.sink, dissector.tally);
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
    if (captured > original && this.understatesLength(index)) return true;
    if (captured === 0 || captured > original || original > LIMITS.packetBytes) return isPcap(this.window.bytes, index);
    // A header that is out of step by a byte can still have two equal lengths, but not a sensible time.
    return this.hasLegalFraction(index) || this.isOnTime(index) || isPcap(this.window.bytes, index);
  }

  /** Some writers leave a link header out of the original length, or give none. All else must then be in order. */
  private understatesLength(index: number): boolean {
    const [captured, original] = [this.word(index + 8), this.word(index + 12)];
    const isUnderstated =
      original === 0 ? captured >= 28 && captured <= 0xffff : captured - original <= LONGEST_LINK_HEADER;
    return isUnderstated && this.isOnTime(index) && captured <= LIMITS.packetBytes && this.hasLegalFraction(index);
  }

  /** The packet's time is within a day of the last packet's, or there was no packet yet. */
  private isOnTime(index: number): boolean {
    return !(Math.abs(this.word(index) - this.lastSeconds) > SECONDS_PER_DAY);
  }

  private hasLegalFraction(index: number): boolean {
    return this.word(index + 4) * this.header.nanosecondsPerTick < 1e9;
  }

  protected override standsAlone(index: number): boolean {
    return (
      isPcap(this.window.bytes, index) || [this.word(index + 12), this.header.snapLength].includes(this.word(index + 8))
    );
  }

  protected isStart(index: number): boolean {
    if (!this.isSound(index)) return false;
    if (isPcap(this.window.bytes, index)) return true;
    if (!this.hasLegalFraction(index)) return false;
    const next = index + this.claimedLength(index);
    const isWhole = this.word(index + 8) === this.word(index + 12);
    const isNear = (seconds: number): boolean => Math.abs(this.word(index) - seconds) < SECONDS_PER_DAY;
    if (isWhole && isNear(this.lastSeconds) && this.lastSeconds > SECONDS_PER_DAY) return true;
    return this.window.endsAt(next) ? isWhole : this.isSound(next) && isNear(this.word(next));
  }

  protected read(index: number, length: number, besideDamage: boolean): number {
    const { bytes } = this.window;
    this.hasBegun = true;
    if (!isPcap(bytes, index)) return this.packet(index, index + length, besideDamage, undefined);
    this.header = readPcapHeader(bytes, index);
    this.link = layerForLinkType(this.header.linkType);
    return 0;
  }

  protected readCut(index: number, end: number, cut: CaptureProblem): number {
    return end - index >= HEADER_BYTES + SHORTEST_CUT_PACKET && this.isSound(index)
      ? this.packet(index, end, false, cut)
      : 0;
  }

  private packet(index: number, end: number, besideDamage: boolean, cut: CaptureProblem | undefined): number {
    const { bytes, shift } = this.window;
    const { nanosecondsPerTick } = this.header;
    const nanoseconds = this.word(index + 4) * nanosecondsPerTick;
    const origin = createOrigin(++this.tally.packets);
    this.lastSeconds = this.word(index);
    if (nanoseconds < 1e9) {
      origin.seconds = this.lastSeconds;
      origin.nanoseconds = nanoseconds;
      origin.timeDigits = nanosecondsPerTick === 1 ? 9 : 6;
    }
    origin.besideDamage = besideDamage;
    const span = createSpan(bytes, index + HEADER_BYTES, end, shift, origin);
    this.dissector.packet(span, this.link, this.word(index + 8) < this.word(index + 12), cut);
    return span.end - span.start;
  }

  protected diagnose(index: number): CaptureProblem {
    const [captured, original] = [this.word(index + 8), this.word(index + 12)];
    const lengths = `the header of ${this.frameName()} gives ${captured} captured bytes of ${original}`;
    const reason =
      captured > LIMITS.packetBytes ? `, past the limit of ${LIMITS.packetBytes}` : ', but no packet follows there';
    return { code: 'capture-corrupt', message: lengths + reason };
  }

  protected frameName(): string {
    return this.hasBegun ? `packet ${this.tally.packets + 1}` : 'the pcap file header';
  }

  /** What was lost is most likely one packet. Counting it keeps the later numbers true. */
  protected override damageOrigin(length: number): Origin {
    if (!this.hasBegun || length < HEADER_BYTES) return createOrigin();
    this.tally.damagedPackets++;
    return createOrigin(++this.tally.packets);
  }

  private word(index: number): number {
    const { bytes } = this.window;
    return index + 4 <= bytes.length ? uint32(bytes, index, this.header.littleEndian) : 0;
  }
}
