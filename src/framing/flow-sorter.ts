import { addressText } from '../capture/addresses.js';
import { isWholeBlocks } from '../capture/block-headers.js';
import { type Flow, NO_PORT } from '../capture/flows.js';
import { LIMITS } from '../capture/limits.js';
import {
  type CaptureProblem,
  type CaptureTally,
  detach,
  type PayloadSink,
  type Span,
  subspan,
} from '../capture/payload.js';
import { plural } from '../codec/wording.js';
import type { BlockSink } from './block.js';
import { DatagramFramer } from './datagram-framer.js';
import { FlowProfile, TRIAL_DATAGRAMS } from './flow-profile.js';
import type { Recogniser } from './recogniser.js';
import { Streams } from './streams.js';
import { placed } from './verdicts.js';

export interface FlowSelection {
  /** A flow is selected if either end has one of these ports, and one of these addresses. */
  ports?: readonly number[];
  hosts?: readonly string[];
  /** Every selected flow is ASTERIX, whatever it looks like. */
  isForced: boolean;
}

const QUEUED_PAYLOADS = 256;
const UNPROVEN_BYTES = 8 * 1024 * 1024;

/** Tells ASTERIX from other traffic, flow by flow, and sends each payload to its framer. */
export class FlowSorter implements PayloadSink {
  /** The flows that carry ASTERIX, up to the limit on flows. */
  readonly asterixFlows = new Set<Flow>();
  private readonly profiles = new WeakMap<Flow, FlowProfile>();
  private readonly asterixHosts = new Set<string>();
  private readonly framer: DatagramFramer;
  private readonly streams: Streams;
  /** While a flow may turn out to have a trailer, all payloads wait, to keep their order. */
  private readonly awaited = new Set<FlowProfile>();
  private readonly queue: (() => void)[] = [];
  private readonly holding = new Set<FlowProfile>();
  private unprovenBytes = 0;

  constructor(
    private readonly sink: BlockSink,
    private readonly recogniser: Recogniser,
    tally: CaptureTally,
    private readonly selection: FlowSelection,
  ) {
    this.framer = new DatagramFramer(sink, recogniser);
    this.streams = new Streams(sink, recogniser, tally, selection.isForced, (flow) => this.noteAsterixFlow(flow));
  }

  datagram(span: Span, cut?: CaptureProblem): void {
    const { flow } = span.origin;
    span.origin.datagram = span;
    if (!flow) {
      this.framer.blocks(span, cut);
      return;
    }
    const profile = this.profileOf(flow);
    if (profile.wrapping && profile.isAsterix && this.awaited.size === 0) this.frame(profile, span, cut);
    else if (flow.protocol === 'udp' && flow.srcPort === NO_PORT) this.orphanFragment(flow, span, cut);
    else if (profile.isSelected) this.examine(flow, profile, span, cut);
  }

  stream(span: Span, sealed: boolean): void {
    if (this.isSelected(span)) this.inOrder(() => this.streams.push(span, sealed));
  }

  streamEnd(place: Span, gap?: CaptureProblem): void {
    if (this.isSelected(place)) this.inOrder(() => this.streams.end(place, gap));
  }

  damage(span: Span, problem: CaptureProblem): void {
    this.inOrder(() => this.sink.problem(span, placed(span, problem)));
  }

  release(): void {
    for (const profile of this.awaited) profile.settle();
    this.awaited.clear();
    for (const handOn of this.queue.splice(0)) handOn();
  }

  private examine(flow: Flow, profile: FlowProfile, span: Span, cut: CaptureProblem | undefined): void {
    const isLikely = (profile.wrapping && profile.isAsterix) || profile.learn(span, cut, this.recogniser);
    if (profile.awaitsTrailer) this.awaited.add(profile);
    else this.awaited.delete(profile);
    // A queued span is copied, so that it does not keep a whole chunk alive.
    const kept = this.awaited.size > 0 ? detach(span) : span;
    this.inOrder(() => {
      if (!isLikely && !profile.isAsterix) this.keepUnproven(profile, kept, cut);
      else {
        this.noteAsterixFlow(flow);
        if (profile.isAsterix) this.frameUnproven(profile, kept);
        this.frame(profile, kept, cut);
      }
    });
  }

  /** The ports were in the fragment that is lost, so the hosts or the contents must tell. */
  private orphanFragment(flow: Flow, span: Span, cut: CaptureProblem | undefined): void {
    const { bytes, start, end } = span;
    const isAsterix =
      this.asterixHosts.has(flow.addresses.join()) ||
      (this.hasHost(flow) && this.recogniser.hasCleanBlock(bytes, start, end));
    if (isAsterix) this.inOrder(() => this.framer.blocks(span, cut));
  }

  private inOrder(handOn: () => void): void {
    this.queue.push(handOn);
    if (this.awaited.size === 0 || this.queue.length >= QUEUED_PAYLOADS) this.release();
  }

  private frame(profile: FlowProfile, span: Span, cut: CaptureProblem | undefined): void {
    if (profile.wrapping === 'oradis') this.framer.oradisFrames(span, cut);
    else if (profile.wrapping === 'trailer' && !cut) this.frameBeforeTrailer(profile, span);
    else this.framer.blocks(span, cut);
  }

  private frameBeforeTrailer(profile: FlowProfile, span: Span): void {
    const { bytes, start, end } = span;
    const trailer = end - profile.trailerBytes;
    const lacksTrailer = trailer < start || (!isWholeBlocks(bytes, start, trailer) && isWholeBlocks(bytes, start, end));
    this.framer.blocks(lacksTrailer ? span : subspan(span, start, trailer));
    if (lacksTrailer || profile.isTrailerReported) return;
    profile.isTrailerReported = true;
    const message = `every datagram from ${span.origin.flow?.src} to ${span.origin.flow?.dst} ends in ${plural(profile.trailerBytes, 'extra byte')}`;
    this.sink.problem(span, { code: 'vendor-trailer', start: trailer, end, message });
  }

  private keepUnproven(profile: FlowProfile, span: Span, cut: CaptureProblem | undefined): void {
    if (profile.unproven.length >= TRIAL_DATAGRAMS || profile.unprovenBeyond > 0) {
      profile.unprovenBeyond++;
      return;
    }
    profile.unproven.push([detach(span), cut]);
    this.holding.add(profile);
    this.unprovenBytes += weightOf(span);
    if (this.unprovenBytes <= UNPROVEN_BYTES) return;
    for (const oldest of this.holding) {
      if (this.unprovenBytes <= UNPROVEN_BYTES / 2) break;
      oldest.unprovenBeyond += this.takeUnproven(oldest).length;
    }
  }

  private takeUnproven(profile: FlowProfile): FlowProfile['unproven'] {
    this.holding.delete(profile);
    for (const [span] of profile.unproven) this.unprovenBytes -= weightOf(span);
    return profile.unproven.splice(0);
  }

  /** Now that the flow is known to be ASTERIX, what it sent before is damage. */
  private frameUnproven(profile: FlowProfile, proof: Span): void {
    for (const [span, cut] of this.takeUnproven(profile)) this.frame(profile, span, cut);
    if (profile.unprovenBeyond === 0) return;
    const place = subspan(proof, proof.start, proof.start);
    const message = `${plural(profile.unprovenBeyond, 'earlier datagram')} of this flow held no block; see them with --port`;
    this.sink.problem(place, { code: 'stray-bytes', start: place.start, end: place.end, message });
    profile.unprovenBeyond = 0;
  }

  private noteAsterixFlow(flow: Flow): void {
    if (this.asterixFlows.has(flow) || this.asterixFlows.size >= LIMITS.flows) return;
    this.asterixFlows.add(flow);
    this.asterixHosts.add(flow.addresses.join());
  }

  private isSelected({ origin }: Span): boolean {
    return !origin.flow || this.profileOf(origin.flow).isSelected;
  }

  private hasHost(flow: Flow): boolean {
    return (
      this.selection.hosts?.some(
        (host) => host === addressText(flow.srcAddress) || host === addressText(flow.dstAddress),
      ) ?? true
    );
  }

  private profileOf(flow: Flow): FlowProfile {
    let profile = this.profiles.get(flow);
    if (!profile) {
      const hasPort = this.selection.ports?.some((port) => port === flow.srcPort || port === flow.dstPort) ?? true;
      profile = new FlowProfile(hasPort && this.hasHost(flow));
      profile.isAsterix = profile.isSelected && this.selection.isForced;
      this.profiles.set(flow, profile);
    }
    return profile;
  }
}

/** The bytes, and about what their objects take. */
function weightOf({ start, end }: Span): number {
  return end - start + 512;
}
