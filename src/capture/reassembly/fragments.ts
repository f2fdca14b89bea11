/** Puts IPv4 and IPv6 fragments together, in whatever order they come. */

import { internetChecksum } from '../checksum.js';
import { createPacket, type Packet } from '../layers/packet.js';
import { LIMITS } from '../limits.js';
import {
  type CaptureProblem,
  createSpan,
  detach,
  type Origin,
  offsetAt,
  type PacketTest,
  type Seam,
  type Span,
} from '../payload.js';
import { amountOf, type CaptureTally } from '../tally.js';

interface FragmentHeader {
  id: number;
  protocol: number;
  position: number;
  more: boolean;
}

interface Piece {
  position: number;
  span: Span;
}

/** Pieces that touch or overlap. */
interface Run {
  position: number;
  end: number;
  pieces: Piece[];
  /** With those that add nothing new. */
  all: Piece[];
}

interface Datagram {
  key: string;
  id: number;
  protocol: number;
  addresses: Uint8Array;
  firstSeen: number;
  latest: Origin;
  depth: number;
  /** Known once the last fragment has come. */
  length: number;
  pieces: Piece[];
  cut: CaptureProblem | undefined;
}

/** `hasHeader` is false for bytes from after a lost fragment. */
type Deliver = (packet: Packet, protocol: number, hasHeader: boolean) => void;

export class Fragments {
  private readonly pending = new Map<string, Datagram>();
  /** A mirror port may send a fragment twice. The copy that comes after completion is no loss. */
  private readonly completed = new Map<string, { seconds: number; fingerprints: string[] }>();
  private heldBytes = 0;

  constructor(
    private readonly tally: CaptureTally,
    private readonly deliver: Deliver,
  ) {}

  add(packet: Packet, { id, protocol, position, more }: FragmentHeader): void {
    const addresses = new Uint8Array(
      packet.bytes.subarray(packet.addressesAt, packet.addressesAt + packet.addressesLength),
    );
    const key = `${id} ${protocol} ${addresses.join()}`;
    const { origin, depth } = packet;
    const datagram = this.pending.get(key) ?? {
      key,
      id,
      protocol,
      addresses,
      firstSeen: origin.seconds,
      latest: origin,
      depth,
      length: Infinity,
      pieces: [],
      cut: undefined,
    };
    this.pending.set(key, datagram);
    const span = detach(packet);
    datagram.pieces.push({ position, span });
    datagram.latest = span.origin;
    datagram.depth = Math.max(depth, datagram.depth);
    datagram.cut ??= packet.cut;
    this.heldBytes += span.end;
    if (!more) datagram.length = position + span.end + packet.missing;

    const [first] = runsOf(datagram.pieces);
    if (first.position === 0 && first.end >= datagram.length) this.complete(datagram, first);
    else if (datagram.pieces.length >= LIMITS.fragmentsPerDatagram) this.abandonAtLimit(datagram);
    for (const oldest of this.pending.values()) {
      if (this.pending.size <= LIMITS.pendingDatagrams && this.heldBytes <= LIMITS.fragmentBytes) break;
      this.abandonAtLimit(oldest);
    }
  }

  expire(now: number): void {
    if (this.pending.size === 0) return;
    for (const oldest of this.pending.values()) {
      if (!(Math.abs(now - oldest.firstSeen) > LIMITS.fragmentSeconds)) break;
      this.abandon(oldest);
    }
  }

  holdsPacket(test: PacketTest): boolean {
    return [...this.pending.values()].some(({ pieces }) => pieces.some(({ span }) => test(span.origin.packet)));
  }

  end(): void {
    for (const datagram of this.pending.values()) this.abandon(datagram);
  }

  private complete(datagram: Datagram, run: Run): void {
    this.remove(datagram);
    if (this.completed.size >= LIMITS.pendingDatagrams) this.completed.clear();
    this.completed.set(datagram.key, {
      seconds: datagram.latest.seconds,
      fingerprints: datagram.pieces.map(fingerprintOf),
    });
    this.deliver(join(datagram, { ...run, all: datagram.pieces }), datagram.protocol, true);
  }

  private abandonAtLimit(datagram: Datagram): void {
    this.tally.note('the limit on pending IP fragments was reached: some datagrams were given up early');
    this.abandon(datagram);
  }

  /** Hands on the parts that did come, since they may hold whole blocks. */
  private abandon(datagram: Datagram): void {
    this.remove(datagram);
    if (this.isCopy(datagram)) {
      for (const { span } of datagram.pieces)
        this.tally.skip({ text: 'of IP fragments that came twice', kind: 'unwanted' }, amountOf(span.origin));
      return;
    }
    const runs = runsOf(datagram.pieces);
    const from = runs[0].position > 0 ? 0 : runs[0].end;
    const until = runs.find((run) => run.position > from)?.position ?? datagram.length;
    const which = Number.isFinite(until) ? `bytes ${from} to ${until - 1}` : `the bytes from ${from} on`;
    const message = `a fragment of IP datagram ${datagram.id} is missing: ${which} are not in the capture`;
    for (const run of runs) {
      const packet = join(datagram, run);
      packet.cut = datagram.cut ?? { code: 'fragment-missing', message };
      this.deliver(packet, datagram.protocol, run.position === 0);
    }
  }

  /** IDs are used again, so a copy must have the same bytes, and come soon. */
  private isCopy({ key, firstSeen, pieces }: Datagram): boolean {
    const original = this.completed.get(key);
    if (!original || Math.abs(firstSeen - original.seconds) > LIMITS.fragmentSeconds) return false;
    return pieces.every((piece) => original.fingerprints.includes(fingerprintOf(piece)));
  }

  private remove(datagram: Datagram): void {
    this.pending.delete(datagram.key);
    for (const { span } of datagram.pieces) this.heldBytes -= span.end;
  }
}

function fingerprintOf({ position, span }: Piece): string {
  return `${position} ${span.end} ${internetChecksum(span.bytes, 0, span.end, 0)}`;
}

function runsOf(pieces: Piece[]): Run[] {
  const runs: Run[] = [];
  for (const piece of pieces.sort((a, b) => a.position - b.position)) {
    const end = piece.position + piece.span.end;
    const run = runs.at(-1);
    if (!run || piece.position > run.end) runs.push({ position: piece.position, end, pieces: [piece], all: [piece] });
    else {
      run.all.push(piece);
      if (end > run.end) run.pieces.push(piece);
      run.end = Math.max(run.end, end);
    }
  }
  return runs;
}

/** The addresses go in front, where the next layer looks for them. */
function join({ addresses, latest, depth }: Datagram, run: Run): Packet {
  const bytes = new Uint8Array(addresses.length + run.end - run.position);
  bytes.set(addresses);
  const seams = run.pieces.map(({ position, span }): Seam => {
    const index = addresses.length + position - run.position;
    bytes.set(span.bytes, index);
    return { index, shift: offsetAt(span, 0) - index };
  });
  const origin = { ...latest, packetCount: 0, packetBytes: 0 };
  for (const { span } of run.all) {
    origin.packetCount += span.origin.packetCount;
    origin.packetBytes += span.origin.packetBytes;
  }
  const packet = createPacket(createSpan(bytes, addresses.length, bytes.length, seams[0].shift, origin, seams), false);
  packet.addressesLength = addresses.length;
  packet.depth = depth;
  return packet;
}
