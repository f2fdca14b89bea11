import type { Dissector } from '../dissector.js';
import { layerForLinkType } from '../layers/link.js';
import type { Layer } from '../layers/packet.js';
import { LIMITS } from '../limits.js';
import { type CaptureProblem, createOrigin, createSpan, type Origin, uint32 } from '../payload.js';
import { FramedFile, SHORTEST_CUT_PACKET } from './framed-file.js';

const SECTION = 0x0a0d0d0a;
const [INTERFACE, OBSOLETE_PACKET, SIMPLE_PACKET, ENHANCED_PACKET] = [1, 2, 3, 6];
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const [END_OF_OPTIONS, RESOLUTION_OPTION, OFFSET_OPTION] = [0, 9, 14];
const YEAR_10000 = 253402300800;

interface Interface {
  link: Layer;
  snapLength: number;
  ticksPerSecond: bigint;
  timeDigits: number;
  offsetSeconds: number;
}

export function isPcapng(bytes: Uint8Array, index = 0): boolean {
  if (uint32(bytes, index) !== SECTION) return false;
  return uint32(bytes, index + 8) === BYTE_ORDER_MAGIC || uint32(bytes, index + 8, true) === BYTE_ORDER_MAGIC;
}

export class PcapngFile extends FramedFile {
  protected readonly smallestFrame = 12;
  protected override readonly checksItself = true;
  private littleEndian = true;
  private interfaces: Interface[] = [];

  constructor(private readonly dissector: Dissector) {
    super(dissector.sink, dissector.tally);
  }

  protected claimedLength(index: number): number {
    if (!this.window.has(index + 12)) return 0;
    const length = this.lengthField(index, 4);
    return length >= 12 && length % 4 === 0 && length <= LIMITS.pcapngBlockBytes ? length : 0;
  }

  /** A block repeats its length at its end. */
  protected isSound(index: number): boolean {
    const length = this.claimedLength(index);
    return length > 0 && this.window.has(index + length) && this.lengthField(index, length - 4) === length;
  }

  protected isStart(index: number): boolean {
    if (!this.window.has(index + 12)) return false;
    const type = this.word(index);
    return (type === SECTION || (type >= INTERFACE && type <= ENHANCED_PACKET)) && this.isSound(index);
  }

  protected read(index: number, length: number): number {
    const type = this.word(index);
    if (isPcapng(this.window.bytes, index)) {
      this.littleEndian = this.window.bytes[index + 8] === 0x4d;
      this.interfaces = [];
    } else if (type === INTERFACE && length >= 20) {
      if (this.interfaces.length < LIMITS.pcapngInterfaces) this.interfaces.push(this.describeInterface(index, length));
    } else if (type === ENHANCED_PACKET || type === OBSOLETE_PACKET || type === SIMPLE_PACKET) {
      return this.packet(type, index, length);
    }
    return 0;
  }

  protected readCut(index: number, end: number, cut: CaptureProblem): number {
    const source: Interface | undefined = this.interfaces[this.word(index + 8)];
    const start = index + 28;
    if (this.word(index) !== ENHANCED_PACKET || !source || end - start < SHORTEST_CUT_PACKET) return 0;
    const [captured, original] = [this.word(start - 8), this.word(start - 4)];
    const { bytes, shift } = this.window;
    const origin = createOrigin(++this.tally.packets);
    this.stamp(origin, source, index);
    const span = createSpan(bytes, start, Math.min(end, start + Math.max(1, captured)), shift, origin);
    this.dissector.packet(span, source.link, captured < original, cut);
    return span.end - start;
  }

  private describeInterface(index: number, length: number): Interface {
    const view = new DataView(this.window.bytes.buffer, this.window.bytes.byteOffset + index, length - 4);
    const described = {
      link: layerForLinkType(this.half(index + 8)),
      snapLength: this.word(index + 12),
      ticksPerSecond: 1000000n,
      timeDigits: 6,
      offsetSeconds: 0,
    };
    for (let option = 16; option + 4 <= view.byteLength; ) {
      const [code, size] = [this.half(index + option), this.half(index + option + 2)];
      if (code === END_OF_OPTIONS || option + 4 + size > view.byteLength) break;
      if (code === RESOLUTION_OPTION && size === 1) {
        const resolution = view.getUint8(option + 4);
        described.ticksPerSecond = (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f);
        described.timeDigits = Math.min(9, resolution & 0x7f);
      } else if (code === OFFSET_OPTION && size === 8) {
        described.offsetSeconds = Number(view.getBigInt64(option + 4, this.littleEndian));
      }
      option += 4 + ((size + 3) & ~3);
    }
    return described;
  }

  private packet(type: number, index: number, length: number): number {
    const { bytes, shift } = this.window;
    const origin = createOrigin(++this.tally.packets);
    const isSimple = type === SIMPLE_PACKET;
    const id = isSimple ? 0 : type === OBSOLETE_PACKET ? this.half(index + 8) : this.word(index + 8);
    const source: Interface | undefined = this.interfaces[id];
    const start = index + (isSimple ? 12 : 28);
    const room = index + length - 4 - start;
    const original = this.word(start - 4);
    const captured = isSimple ? Math.min(original, source?.snapLength || original) : this.word(start - 8);
    if (source && room >= 0 && captured <= room) {
      if (!isSimple) this.stamp(origin, source, index);
      const span = createSpan(bytes, start, start + captured, shift, origin);
      this.dissector.packet(span, source.link, captured < original);
      return captured;
    }
    this.tally.damagedPackets++;
    const isPastLimit = !source && this.interfaces.length === LIMITS.pcapngInterfaces;
    const unknown = isPastLimit ? `past the limit of ${LIMITS.pcapngInterfaces}` : 'which the file does not describe';
    const reason = source ? `does not fit its block of ${length} bytes` : `is from interface ${id}, ${unknown}`;
    this.sink.damage(createSpan(bytes, index, index + length, shift, origin), {
      code: isPastLimit ? 'limit-exceeded' : 'capture-corrupt',
      message: `packet ${origin.packet} ${reason}`,
    });
    return length;
  }

  private stamp(origin: Origin, { ticksPerSecond, timeDigits, offsetSeconds }: Interface, block: number): void {
    const ticks = (BigInt(this.word(block + 12)) << 32n) | BigInt(this.word(block + 16));
    const seconds = Number(ticks / ticksPerSecond) + offsetSeconds;
    if (seconds < 0 || seconds >= YEAR_10000) return;
    origin.seconds = seconds;
    origin.nanoseconds = Number(((ticks % ticksPerSecond) * 1000000000n) / ticksPerSecond);
    origin.timeDigits = timeDigits;
  }

  protected diagnose(index: number): CaptureProblem {
    const length = this.lengthField(index, 4);
    const reason =
      length > LIMITS.pcapngBlockBytes ? `past the limit of ${LIMITS.pcapngBlockBytes}` : 'but does not end there';
    return { code: 'capture-corrupt', message: `${this.frameName()} gives its length as ${length} bytes, ${reason}` };
  }

  protected frameName(): string {
    return `the pcapng block after packet ${this.tally.packets}`;
  }

  /** A section header is in its own byte order. */
  private lengthField(block: number, position: number): number {
    const { bytes } = this.window;
    return uint32(bytes, block + position, isPcapng(bytes, block) ? bytes[block + 8] === 0x4d : this.littleEndian);
  }

  private word(index: number): number {
    return uint32(this.window.bytes, index, this.littleEndian);
  }

  private half(index: number): number {
    return this.littleEndian ? this.word(index) & 0xffff : this.word(index) >>> 16;
  }
}
