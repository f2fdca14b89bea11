/** Carries blocks from one thread to another: their bytes in one array, their origins in a second, and their scans in a third. */

import { type Flow, FlowTable } from '../../capture/flows.js';
import { copyBytes, createOrigin, createSpan, movedSeams, type Seam, type Span } from '../../capture/payload.js';
import { CaptureTally } from '../../capture/tally.js';
import { DEFAULT_REF, EDITIONS, type Layout, layoutOf, type RefEdition } from '../../codec/editions.js';
import type { Problem } from '../../codec/problems.js';
import { BlockScan } from '../../codec/scan/block-scan.js';
import { BROKEN, OPAQUE } from '../../codec/scan/flags.js';
import { type Block, type BlockSink, createBlock } from '../../framing/block.js';

const COLUMN = {
  end: 0,
  offset: 1,
  packet: 2,
  line: 3,
  seconds: 4,
  nanoseconds: 5,
  timeDigits: 6,
  recorded: 7,
  flow: 8,
  inDatagram: 9,
  extra: 10,
  /** The edition that the block was scanned in. */
  edition: 11,
} as const;
const ROW_SIZE = 12;
const NONE = -1;
const FIRST_LENGTH = 64 * 1024;

/** What few spans have. Its indexes are those of the parcel. */
interface Extras {
  isBlock: boolean;
  problem: Problem | undefined;
  besideDamage: boolean;
  isHeadless: boolean;
  seams: Seam[] | undefined;
}

export interface Parcel {
  bytes: Uint8Array;
  rows: Float64Array;
  scans: Int32Array;
  count: number;
  flows: Pick<Flow, 'protocol' | 'addresses' | 'srcPort' | 'dstPort'>[];
  extras: Extras[];
}

/** The same number, but as an integer where it can be, which V8 stores without boxing. */
function whole(value: number): number {
  return value < 2 ** 31 ? value | 0 : value;
}

/** Shared memory, since handing over a buffer would make V8 test every later array access for that. */
function sharedArray<Kind>(
  kind: { new (memory: SharedArrayBuffer): Kind; BYTES_PER_ELEMENT: number },
  length: number,
): Kind {
  return new kind(new SharedArrayBuffer(length * kind.BYTES_PER_ELEMENT));
}

function emptyParcel(): Parcel {
  return {
    bytes: sharedArray(Uint8Array, FIRST_LENGTH),
    rows: sharedArray(Float64Array, FIRST_LENGTH),
    scans: sharedArray(Int32Array, FIRST_LENGTH),
    count: 0,
    flows: [],
    extras: [],
  };
}

/** The same values, with room for more than `length`. */
function grown<Values extends Uint8Array | Int32Array | Float64Array>(values: Values, length: number): Values {
  const longer = sharedArray(values.constructor as typeof Uint8Array, 2 * length);
  longer.set(values);
  return longer as Values;
}

export class ParcelPacker implements BlockSink {
  private parcel = emptyParcel();
  private words = new DataView(this.parcel.bytes.buffer);
  private used = 0;
  private usedScans = 0;
  private readonly flowIndexes = new Map<Flow, number>();

  block(block: Block, scan?: BlockScan): void {
    const hasExtras =
      block.problem !== undefined || block.besideDamage || block.isHeadless || block.seams !== undefined;
    const edition = scan?.layout && !(scan.flags & (BROKEN | OPAQUE)) ? this.addScan(block, scan, scan.layout) : NONE;
    this.add(block, hasExtras ? this.addExtras(block, block.problem, block) : NONE, edition);
  }

  problem(span: Span, problem: Problem): void {
    this.add(span, this.addExtras(span, problem), NONE);
  }

  /** Gives what was packed. The memory of a `spent` parcel is used for the next. */
  take(spent?: Parcel): Parcel {
    const { parcel } = this;
    this.parcel = spent ? { ...spent, count: 0, flows: [], extras: [] } : emptyParcel();
    this.words = new DataView(this.parcel.bytes.buffer);
    this.used = this.usedScans = 0;
    this.flowIndexes.clear();
    return parcel;
  }

  private addExtras({ start, seams }: Span, problem: Problem | undefined, block?: Block): number {
    const move = this.used - start;
    const extra: Extras = {
      isBlock: block !== undefined,
      besideDamage: block?.besideDamage ?? false,
      isHeadless: block?.isHeadless ?? false,
      problem: problem && { ...problem, start: problem.start + move, end: problem.end + move },
      seams: movedSeams(seams, move),
    };
    return this.parcel.extras.push(extra) - 1;
  }

  private addScan({ start }: Block, scan: BlockScan, { edition }: Layout): number {
    const { parcel } = this;
    const end = this.usedScans + scan.packedLength;
    if (end > parcel.scans.length) parcel.scans = grown(parcel.scans, end);
    scan.pack(parcel.scans, this.usedScans, this.used - start);
    this.usedScans = end;
    return EDITIONS.indexOf(edition);
  }

  private add({ bytes, start, end, shift, origin }: Span, extra: number, edition: number): void {
    const { parcel } = this;
    const row = parcel.count++ * ROW_SIZE;
    if (row + ROW_SIZE > parcel.rows.length) parcel.rows = grown(parcel.rows, row + ROW_SIZE);
    if (this.used + end - start > parcel.bytes.length) {
      parcel.bytes = grown(parcel.bytes, this.used + end - start);
      this.words = new DataView(parcel.bytes.buffer);
    }
    this.used = copyBytes(bytes, start, end, this.words, this.used);

    const { rows } = parcel;
    rows[row + COLUMN.end] = this.used;
    rows[row + COLUMN.offset] = start + shift;
    rows[row + COLUMN.packet] = origin.packet;
    rows[row + COLUMN.line] = origin.line;
    rows[row + COLUMN.seconds] = origin.seconds;
    rows[row + COLUMN.nanoseconds] = origin.nanoseconds;
    rows[row + COLUMN.timeDigits] = origin.timeDigits;
    rows[row + COLUMN.recorded] = origin.recordedTimeOfDay;
    rows[row + COLUMN.flow] = origin.flow ? (this.flowIndexes.get(origin.flow) ?? this.addFlow(origin.flow)) : NONE;
    rows[row + COLUMN.inDatagram] = origin.datagram ? 1 : 0;
    rows[row + COLUMN.extra] = extra;
    rows[row + COLUMN.edition] = edition;
  }

  private addFlow(flow: Flow): number {
    this.flowIndexes.set(flow, this.parcel.flows.length);
    return this.parcel.flows.push(flow) - 1;
  }
}

/** Datagrams do not come whole: each span stands for its own. */
export class ParcelOpener {
  private readonly flowTable = new FlowTable(new CaptureTally());

  private readonly scan = new BlockScan();
  private readonly layouts: Layout[] = [];

  constructor(
    private readonly sink: BlockSink,
    private readonly ref: RefEdition = DEFAULT_REF,
  ) {}

  open({ bytes, rows, scans, count, extras, flows: described }: Parcel): void {
    const flows = described.map(({ protocol, addresses, srcPort, dstPort }) =>
      this.flowTable.find(protocol, addresses, 0, addresses.length, srcPort, dstPort),
    );
    let start = 0;
    let scanAt = 0;
    for (let row = 0; row < count * ROW_SIZE; row += ROW_SIZE) {
      const end = rows[row + COLUMN.end] | 0;
      const origin = createOrigin(
        whole(rows[row + COLUMN.packet]),
        rows[row + COLUMN.seconds],
        rows[row + COLUMN.nanoseconds] | 0,
        rows[row + COLUMN.timeDigits] | 0,
      );
      origin.line = whole(rows[row + COLUMN.line]);
      origin.recordedTimeOfDay = rows[row + COLUMN.recorded];
      origin.flow = rows[row + COLUMN.flow] === NONE ? undefined : flows[rows[row + COLUMN.flow] | 0];
      const extra = rows[row + COLUMN.extra] === NONE ? undefined : extras[rows[row + COLUMN.extra] | 0];
      const block = createBlock(
        createSpan(bytes, start, end, whole(rows[row + COLUMN.offset] - start), origin, extra?.seams),
        start,
        end,
      );
      if (rows[row + COLUMN.inDatagram] === 1) origin.datagram = block;
      start = end;
      const edition = rows[row + COLUMN.edition] | 0;
      const scan = edition === NONE ? undefined : this.scan.unpack(this.layoutAt(edition), scans, scanAt);
      scanAt += scan?.packedLength ?? 0;
      if (extra) this.handOnWithExtras(block, extra);
      else this.sink.block(block, scan);
    }
  }

  private layoutAt(edition: number): Layout {
    this.layouts[edition] ??= layoutOf(EDITIONS[edition], this.ref);
    return this.layouts[edition];
  }

  private handOnWithExtras(block: Block, { isBlock, problem, besideDamage, isHeadless }: Extras): void {
    block.besideDamage = besideDamage;
    block.isHeadless = isHeadless;
    if (isBlock) block.problem = problem;
    if (isBlock || !problem) this.sink.block(block);
    else this.sink.problem(block, problem);
  }
}
