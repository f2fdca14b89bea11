/** Reads udp:// inputs until the run is stopped. */

import type { RemoteInfo, Socket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { parseAddress } from '../capture/addresses.js';
import { OutputError, reasonOf } from '../capture/errors.js';
import { type Flow, FlowTable } from '../capture/flows.js';
import { openForWriting } from '../capture/io/files.js';
import { kernelDrops, listen, resolveUdpUrl, type UdpAddress } from '../capture/io/udp.js';
import { createOrigin, createSpan } from '../capture/payload.js';
import { pcapHeader, pcapPacket } from '../capture/pcap-writer.js';
import { plural } from '../codec/wording.js';
import { Analyser } from './analyser.js';
import type { Run } from './run.js';

/** Output that the reader has not taken is kept up to this much; then records are dropped. */
const BACKLOG_BYTES = 16 * 1024 * 1024;
/** How long a datagram may wait for others to show whether its extra bytes are a trailer. */
const RELEASE_MS = 200;

/** Each packet goes to the file in one write, at once, so that the file is whole whenever we are killed. */
class Recorder {
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    this.descriptor = openForWriting(path);
    this.write(pcapHeader(false));
  }

  write(bytes: Uint8Array): void {
    try {
      writeFileSync(this.descriptor, bytes);
    } catch (error) {
      throw new OutputError(`cannot write ${this.path}: ${reasonOf(error)}`);
    }
  }
}

class Listener {
  readonly analyser: Analyser;
  recorder: Recorder | undefined;
  private readonly flows: FlowTable;
  private lastSender = '';
  private lastFlow: Flow | undefined;
  private epoch = performance.timeOrigin;

  constructor(private readonly run: Run) {
    this.analyser = new Analyser(run.selection, { ...run.analysisOptions(), isLive: true });
    this.analyser.tally.format = 'udp';
    this.flows = new FlowTable(this.analyser.tally);
  }

  receive(target: UdpAddress, payload: Buffer, sender: RemoteInfo): void {
    const { run, analyser } = this;
    const { tally } = analyser;
    const microseconds = Math.floor(this.now() * 1000);
    const origin = createOrigin(++tally.packets, Math.floor(microseconds / 1e6), (microseconds % 1e6) * 1000, 6);
    origin.flow = this.flowOf(target, sender);
    const src = { address: origin.flow.srcAddress, port: sender.port };
    this.recorder?.write(
      pcapPacket({ seconds: origin.seconds, nanoseconds: origin.nanoseconds, src, dst: target, payload }, false),
    );

    const isBehind = (run.consumer.output?.queuedBytes ?? 0) > BACKLOG_BYTES;
    if (isBehind && run.selection.dropped === 0 && !run.selection.isDropping)
      run.messenger.complain('the reader of the output is too slow; dropping records');
    run.selection.isDropping = isBehind;
    analyser.framing.datagram(
      createSpan(
        new Uint8Array(payload.buffer, payload.byteOffset, payload.length),
        0,
        payload.length,
        tally.bytes,
        origin,
      ),
    );
    tally.bytes += payload.length;
    run.scheduleFlush();
    if (run.selection.isFull) run.stop();
  }

  /** The fine clock, kept in step with the wall clock if that is set while we run. */
  private now(): number {
    const elapsed = performance.now();
    if (Math.abs(this.epoch + elapsed - Date.now()) > 50) this.epoch = Date.now() - elapsed;
    return this.epoch + elapsed;
  }

  private flowOf(target: UdpAddress, { address, port }: RemoteInfo): Flow {
    const sender = `${target.url} ${address} ${port}`;
    if (!this.lastFlow || sender !== this.lastSender) {
      const addresses = Buffer.concat([parseAddress(address) ?? new Uint8Array(target.address.length), target.address]);
      this.lastFlow = this.flows.find('udp', addresses, 0, addresses.length, port, target.port);
      this.lastSender = sender;
    }
    return this.lastFlow;
  }
}

export async function readLive(run: Run): Promise<void> {
  const { options, stopSignal } = run;
  const targets = await Promise.all([...new Set(run.inputs)].map(resolveUdpUrl));
  const listener = new Listener(run);
  let failure: unknown;
  const guarded =
    <Arguments extends unknown[]>(action: (...values: Arguments) => void) =>
    (...values: Arguments): void => {
      try {
        if (!stopSignal.aborted) action(...values);
      } catch (error) {
        failure = error;
        run.stop();
      }
    };

  // All are bound before the recording is opened, so that a port in use does not empty an old file.
  const sockets: Socket[] = [];
  for (const target of targets) sockets.push(await listen(target, options.interface));
  if (options.record !== undefined) listener.recorder = new Recorder(options.record);
  targets.forEach((target, index) => {
    sockets[index].on(
      'message',
      guarded((payload: Buffer, sender: RemoteInfo) => listener.receive(target, payload, sender)),
    );
    sockets[index].on('error', (error) => run.messenger.complain(`${target.url}: ${reasonOf(error)}`));
  });
  const name = targets.map(({ url }) => url).join(' ');
  run.messenger.say(`listening on ${name}`);

  const releaser = setInterval(
    guarded(() => {
      listener.analyser.release();
      run.scheduleFlush();
      run.consumer.catchUp?.();
    }),
    RELEASE_MS,
  );
  if (options.duration !== undefined) setTimeout(() => run.stop(), options.duration * 1000);
  if (!stopSignal.aborted && !run.selection.isFull) await once(stopSignal, 'abort');
  clearInterval(releaser);
  const lost = targets.reduce((sum, target) => sum + kernelDrops(target), 0);
  for (const socket of sockets) socket.close();
  if (failure) throw failure;

  listener.analyser.end();
  if (lost > 0)
    listener.analyser.tally.notes.add(
      `the system dropped ${plural(lost, 'datagram')} before we could read them; raise net.core.rmem_max`,
    );
  run.summaries.push(listener.analyser.summary(name));
}
