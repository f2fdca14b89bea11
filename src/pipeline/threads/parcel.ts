/**
 * Carries blocks from one thread to another. Each array that blocks lie in is copied whole, in one go, so that every
 * index stays as it was.
 */

import { type Flow, FlowTable } from '../../capture/flows.js';
import { createOrigin, createSpan, type Origin, type Seam, type Span } from '../../capture/payload.js';
import { CaptureTally } from '../../capture/tally.js';
import { type Layout, layoutOf } from '../../codec/editions.js';
import type { Problem } from '../../codec/problems.js';
import { BlockScan } from '../../codec/scan/block-scan.js';
import { type Block, type BlockSink, createBlock } from '../../framing/block.js';

/** Each span has a row of numbers. `array`, `flow`, `extra` and `layout` are indexes into the parcel's lists. */
const COLUMN = {
  array: 0,
  start: 1,
  end: 2,
  shift: 3,
  packet: 4,
  line: 5,
  seconds: 6,
  nanoseconds: 7,
  timeDigits: 8,
  recorded: 9,
  flow: 10,
  inDatagram: 11,
  extra: 12,
  /** The layout that the block was scanned in. */
  layout: 13,
} as const;
const ROW_SIZE = 14;
const NONE = -1;
const FIRST_LENGTH = 64 * 1024;

/** What few spans have. */
interface Extras {
  isBlock: boolean;
  problem: Problem | undefined;
  besideDamage: boolean;
  isHeadless: boolean;
  seams: Seam[] | undefined;
}

export interface Parcel {
  /** The copied arrays, one after another, and where each lies. */
  bytes: Uint8Array;
  arrays: { at: number; length: number }[];
  rows: Float64Array;
  count: number;
  scans: Int32Array;
  layouts: Pick<Layout, 'edition' | 'ref'>[];
  flows: Pick<Flow, 'protocol' | 'addresses' | 'srcPort' | 'dstPort'>[];
  extras: Extras[];
}

/** The same number, but as an integer where it can be, which V8 stores without boxing. */
function whole(value: number): number {
  return Math.abs(value) < 2 ** 31 ? value | 0 : value;
}

/** Shared memory, since handing over a buffer would make V8 test every later array access for that. */
function withRoom<Values extends Uint8Array | Int32Array | Float64Array>(values: Values, length: number): Values {
  if (length <= values.length) return values;
  const memory = new SharedArrayBuffer(values.BYTES_PER_ELEMENT * Math.max(FIRST_LENGTH, 2 * length));
  const longer = new (values.constructor as new (memory: SharedArrayBuffer) => Values)(memory);
  longer.set(values);
  return longer;
}

/** A parcel with nothing in it. It takes over the memory of a `spent` parcel. */
function emptyParcel(spent?: Parcel): Parcel {
  return {
    bytes: spent?.bytes ?? new Uint8Array(),
    arrays: [],
    rows: spent?.rows ?? withRoom(new Float64Array(), 1),
    count: 0,
    scans: spent?.scans ?? withRoom(new Int32Array(), 1),
    layouts: [],
    flows: [],
    extras: [],
  };
}

export class ParcelPacker implements BlockSink {
  private parcel = emptyParcel();
  private usedScans = 0;
  private readonly arrays = new Indexes<Uint8Array>();
  private readonly layouts = new Indexes<Layout>();
  private readonly flows = new Indexes<Flow>();

  block(block: Block, scan?: BlockScan): void {
    const hasExtras =
      block.problem !== undefined || block.besideDamage || block.isHeadless || block.seams !== undefined;
    const layout = scan?.layout && scan.canPack ? this.addScan(block, scan, scan.layout) : NONE;
    this.add(block, hasExtras ? this.addExtras(block, block.problem, block) : NONE, layout);
  }

  problem(span: Span, problem: Problem): void {
    this.add(span, this.addExtras(span, problem), NONE);
  }

  /** Gives what was packed. The memory of a `spent` parcel is used for the next. */
  take(spent?: Parcel): Parcel {
    const { parcel } = this;
    let used = 0;
    for (const [index, array] of this.arrays.take().entries()) {
      const copy = parcel.arrays[index];
      // Shared memory is copied by the word only if both sides are aligned alike.
      copy.at = used + ((array.byteOffset - used) & 7);
      used = copy.at + copy.length;
      parcel.bytes = withRoom(parcel.bytes, used);
      parcel.bytes.set(array.subarray(0, copy.length), copy.at);
    }
    parcel.layouts = this.layouts.take().map(({ edition, ref }) => ({ edition, ref }));
    parcel.flows = this.flows.take();
    this.parcel = emptyParcel(spent);
    this.usedScans = 0;
    return parcel;
  }

  private addExtras({ seams }: Span, problem: Problem | undefined, block?: Block): number {
    const extra: Extras = {
      isBlock: block !== undefined,
      besideDamage: block?.besideDamage ?? false,
      isHeadless: block?.isHeadless ?? false,
      problem,
      seams,
    };
    return this.parcel.extras.push(extra) - 1;
  }

  private addScan({ start }: Block, scan: BlockScan, layout: Layout): number {
    const { parcel } = this;
    const end = this.usedScans + scan.packedLength;
    if (end > parcel.scans.length) parcel.scans = withRoom(parcel.scans, end);
    scan.pack(parcel.scans, this.usedScans, start);
    this.usedScans = end;
    return this.layouts.of(layout);
  }

  private add({ bytes, start, end, shift, origin }: Span, extra: number, layout: number): void {
    const { parcel } = this;
    const array = this.arrays.of(bytes);
    if (array === parcel.arrays.length) parcel.arrays.push({ at: 0, length: end });
    else if (end > parcel.arrays[array].length) parcel.arrays[array].length = end;
    const row = parcel.count++ * ROW_SIZE;
    if (row + ROW_SIZE > parcel.rows.length) parcel.rows = withRoom(parcel.rows, row + ROW_SIZE);
    const { rows } = parcel;
    rows[row + COLUMN.array] = array;
    rows[row + COLUMN.start] = start;
    rows[row + COLUMN.end] = end;
    rows[row + COLUMN.shift] = shift;
    rows[row + COLUMN.extra] = extra;
    rows[row + COLUMN.layout] = layout;
    // The blocks of a raw file have no more to say of their origin, so they can all share one.
    const isPlain = origin.packet === 0 && origin.line === 0 && !origin.datagram && !origin.flow;
    rows[row + COLUMN.packet] = isPlain ? NONE : origin.packet;
    if (isPlain) return;
    rows[row + COLUMN.line] = origin.line;
    rows[row + COLUMN.seconds] = origin.seconds;
    rows[row + COLUMN.nanoseconds] = origin.nanoseconds;
    rows[row + COLUMN.timeDigits] = origin.timeDigits;
    rows[row + COLUMN.recorded] = origin.recordedTimeOfDay;
    rows[row + COLUMN.flow] = origin.flow ? this.flows.of(origin.flow) : NONE;
    rows[row + COLUMN.inDatagram] = origin.datagram ? 1 : 0;
  }
}

/** Numbers objects from 0 as they come. The same object often comes many times in a row. */
class Indexes<Key extends object> {
  private readonly indexes = new Map<Key, number>();
  private last: Key | undefined;
  private lastIndex = 0;

  of(key: Key): number {
    if (key === this.last) return this.lastIndex;
    this.last = key;
    this.lastIndex = this.indexes.get(key) ?? this.indexes.size;
    this.indexes.set(key, this.lastIndex);
    return this.lastIndex;
  }

  /** Gives the objects in their order, and starts afresh. */
  take(): Key[] {
    const keys = [...this.indexes.keys()];
    this.indexes.clear();
    this.last = undefined;
    return keys;
  }
}

function originAt(rows: Float64Array, row: number, flows: readonly Flow[]): Origin {
  const origin = createOrigin(
    whole(rows[row + COLUMN.packet]),
    rows[row + COLUMN.seconds],
    rows[row + COLUMN.nanoseconds] | 0,
    rows[row + COLUMN.timeDigits] | 0,
  );
  origin.line = whole(rows[row + COLUMN.line]);
  origin.recordedTimeOfDay = rows[row + COLUMN.recorded];
  origin.flow = rows[row + COLUMN.flow] === NONE ? undefined : flows[rows[row + COLUMN.flow] | 0];
  return origin;
}

/** Datagrams do not come whole: each span stands for its own. */
export class ParcelOpener {
  private readonly flowTable = new FlowTable(new CaptureTally());
  private readonly scan = new BlockScan();
  private readonly plainOrigin = createOrigin();

  constructor(private readonly sink: BlockSink) {}

  open(parcel: Parcel): void {
    const { bytes, rows, scans, count, extras } = parcel;
    // The parcel's memory is used again, and findings may be kept, so the bytes are copied out.
    const arrays = parcel.arrays.map(({ at, length }) => bytes.slice(at, at + length));
    const layouts = parcel.layouts.map(({ edition, ref }) => layoutOf(edition, ref));
    const flows = parcel.flows.map(({ protocol, addresses, srcPort, dstPort }) =>
      this.flowTable.find(protocol, addresses, 0, addresses.length, srcPort, dstPort),
    );
    let scanAt = 0;
    for (let row = 0; row < count * ROW_SIZE; row += ROW_SIZE) {
      const origin = rows[row + COLUMN.packet] === NONE ? this.plainOrigin : originAt(rows, row, flows);
      const extra = rows[row + COLUMN.extra] === NONE ? undefined : extras[rows[row + COLUMN.extra] | 0];
      const start = rows[row + COLUMN.start] | 0;
      const end = rows[row + COLUMN.end] | 0;
      const array = arrays[rows[row + COLUMN.array] | 0];
      const block = createBlock(
        createSpan(array, start, end, whole(rows[row + COLUMN.shift]), origin, extra?.seams),
        start,
        end,
      );
      if (origin !== this.plainOrigin && rows[row + COLUMN.inDatagram] === 1) origin.datagram = block;
      const layout = rows[row + COLUMN.layout] | 0;
      const scan = layout === NONE ? undefined : this.scan.unpack(layouts[layout], scans, scanAt, start);
      scanAt += scan?.packedLength ?? 0;
      if (extra) this.handOnWithExtras(block, extra);
      else this.sink.block(block, scan);
    }
  }

  private handOnWithExtras(block: Block, { isBlock, problem, besideDamage, isHeadless }: Extras): void {
    block.besideDamage = besideDamage;
    block.isHeadless = isHeadless;
    if (isBlock) block.problem = problem;
    if (isBlock || !problem) this.sink.block(block);
    else this.sink.problem(block, problem);
  }
}
