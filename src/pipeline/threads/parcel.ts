/** Carries blocks from one thread to another: their bytes in one array, and their places in a second. */

import { type Flow, FlowTable } from '../../capture/flows.js';
import { copyBytes, createOrigin, createSpan, movedSeams, type Seam, type Span } from '../../capture/payload.js';
import { CaptureTally } from '../../capture/tally.js';
import type { Problem } from '../../codec/problems.js';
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
} as const;
const ROW_SIZE = 11;
const NONE = -1;
const [FIRST_BYTES, FIRST_ROWS] = [256 * 1024, 2048];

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
  count: number;
  flows: Pick<Flow, 'protocol' | 'addresses' | 'srcPort' | 'dstPort'>[];
  extras: Extras[];
}

/** The same number, but as an integer where it can be, which V8 stores without boxing. */
function whole(value: number): number {
  return value < 2 ** 31 ? value | 0 : value;
}

/** Shared memory, since handing over a buffer would make V8 test every later array access for that. */
function emptyParcel(bytes = FIRST_BYTES, rows = FIRST_ROWS): Parcel {
  return {
    bytes: new Uint8Array(new SharedArrayBuffer(bytes)),
    rows: new Float64Array(new SharedArrayBuffer(8 * rows * ROW_SIZE)),
    count: 0,
    flows: [],
    extras: [],
  };
}

export class ParcelPacker implements BlockSink {
  private parcel = emptyParcel();
  private words = new DataView(this.parcel.bytes.buffer);
  private used = 0;
  private readonly flowIndexes = new Map<Flow, number>();

  block(block: Block): void {
    const hasExtras =
      block.problem !== undefined || block.besideDamage || block.isHeadless || block.seams !== undefined;
    this.add(block, hasExtras ? this.addExtras(block, block.problem, block) : NONE);
  }

  problem(span: Span, problem: Problem): void {
    this.add(span, this.addExtras(span, problem));
  }

  /** Gives what was packed. The memory of a `spent` parcel is used for the next. */
  take(spent?: Parcel): Parcel {
    const { parcel } = this;
    this.parcel = spent ? { ...spent, count: 0, flows: [], extras: [] } : emptyParcel();
    this.words = new DataView(this.parcel.bytes.buffer);
    this.used = 0;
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

  private add({ bytes, start, end, shift, origin }: Span, extra: number): void {
    const { parcel } = this;
    const row = parcel.count++ * ROW_SIZE;
    const move = this.used - start;
    if (row === parcel.rows.length || end + move > parcel.bytes.length) this.grow(end + move);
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
  }

  private addFlow(flow: Flow): number {
    this.flowIndexes.set(flow, this.parcel.flows.length);
    return this.parcel.flows.push(flow) - 1;
  }

  private grow(bytesNeeded: number): void {
    const { parcel } = this;
    const { bytes, rows } = emptyParcel(
      Math.max(parcel.bytes.length, 2 * bytesNeeded),
      Math.max(FIRST_ROWS, 2 * parcel.count),
    );
    bytes.set(parcel.bytes);
    rows.set(parcel.rows.subarray(0, parcel.count * ROW_SIZE));
    Object.assign(parcel, { bytes, rows });
    this.words = new DataView(bytes.buffer);
  }
}

/** Datagrams do not come whole: each span stands for its own. */
export class ParcelOpener {
  private readonly flowTable = new FlowTable(new CaptureTally());

  constructor(private readonly sink: BlockSink) {}

  open({ bytes, rows, count, extras, flows: described }: Parcel): void {
    const flows = described.map(({ protocol, addresses, srcPort, dstPort }) =>
      this.flowTable.find(protocol, addresses, 0, addresses.length, srcPort, dstPort),
    );
    let start = 0;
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
      if (extra) this.handOnWithExtras(block, extra);
      else this.sink.block(block);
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
