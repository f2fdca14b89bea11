import { type CaptureProblem, detach, type PacketTest, type Span } from '../capture/payload.js';
import { amountOf, type CaptureTally } from '../capture/tally.js';
import { NOT_ASTERIX } from './stream-trial.js';
import { type FlowProfile, TRIAL_DATAGRAMS } from './wrapping/flow-profile.js';

const UNPROVEN_BYTES = 8 * 1024 * 1024;

/** Keeps the first datagrams of each flow that is not known to be ASTERIX, in case it proves to be. They count as skipped. */
export class UnprovenDatagrams {
  private readonly holding = new Set<FlowProfile>();
  private heldBytes = 0;

  constructor(private readonly tally: CaptureTally) {}

  keep(profile: FlowProfile, span: Span, cut: CaptureProblem | undefined): void {
    this.tally.skip(NOT_ASTERIX, amountOf(span.origin));
    if (profile.unproven.length >= TRIAL_DATAGRAMS || profile.unprovenBeyond > 0) {
      profile.unprovenBeyond++;
      return;
    }
    profile.unproven.push([detach(span), cut]);
    this.holding.add(profile);
    this.heldBytes += weightOf(span);
    if (this.heldBytes <= UNPROVEN_BYTES) return;
    for (const oldest of this.holding) {
      if (this.heldBytes <= UNPROVEN_BYTES / 2) break;
      oldest.unprovenBeyond += this.remove(oldest).length;
    }
  }

  /** Gives those that were kept, which no longer count as skipped. */
  takeBack(profile: FlowProfile): FlowProfile['unproven'] {
    const datagrams = this.remove(profile);
    for (const [{ origin }] of datagrams)
      this.tally.skip(NOT_ASTERIX, { packets: -origin.packetCount, bytes: -origin.packetBytes });
    return datagrams;
  }

  holdsPacket(test: PacketTest): boolean {
    return [...this.holding].some(({ unproven }) => unproven.some(([{ origin }]) => test(origin.packet)));
  }

  private remove(profile: FlowProfile): FlowProfile['unproven'] {
    this.holding.delete(profile);
    for (const [span] of profile.unproven) this.heldBytes -= weightOf(span);
    return profile.unproven.splice(0);
  }
}

/** The bytes, and about what their objects take. */
function weightOf({ start, end }: Span): number {
  return end - start + 512;
}
