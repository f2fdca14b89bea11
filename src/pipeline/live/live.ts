/** Reads udp:// and tcp:// inputs until the run is stopped, or every server has closed. */

import { once } from 'node:events';
import { isUdp, resolveUrl } from '../../capture/io/urls.js';
import type { Guard, LiveInput } from './live-input.js';
import type { LiveRun } from './live-run.js';
import { Receiver } from './receiver.js';
import { Recording } from './recording.js';
import { openTcpInput } from './tcp-input.js';
import { openUdpInput } from './udp-input.js';

/** How long a datagram may wait for others to show whether its extra bytes are a wrapping. */
const RELEASE_MS = 200;
/** A flow's very first datagrams wait longer, as a quiet station sends only every few seconds. */
const FIRST_WRAPPING_MS = 10_000;

export async function readLive(run: LiveRun): Promise<void> {
  const { options, stopSignal } = run;
  const targets = await Promise.all([...new Set(run.inputs)].map(resolveUrl));
  const receiver = new Receiver(run, targets.every(({ url }) => isUdp(url)) ? 'udp' : 'tcp');
  const { analyser } = receiver;
  let failure: unknown;
  const guard: Guard =
    (action) =>
    (...values) => {
      try {
        if (!stopSignal.aborted) action(...values);
      } catch (error) {
        failure = error;
        run.stop();
      }
    };

  // All are open before the recording is, so that a port in use does not empty an old file.
  const inputs: LiveInput[] = [];
  for (const target of targets) inputs.push(await (isUdp(target.url) ? openUdpInput : openTcpInput)(target, run));
  if (options.record !== undefined) receiver.recording = new Recording(options.record);
  for (const input of inputs) input.start(receiver, guard);
  const name = targets.map(({ url }) => url).join(' ');
  analyser.tally.captured.first = Date.now() / 1000;
  run.consumer.listening?.();
  run.messenger.say(`listening on ${name}`);

  let waited = 0;
  const release = (): void => {
    const { sorter } = analyser.framing;
    const isPatient = sorter.awaitsFirstWrapping && waited < FIRST_WRAPPING_MS;
    waited = isPatient ? waited + RELEASE_MS : 0;
    if (!isPatient) analyser.release();
    run.scheduleFlush();
    run.consumer.catchUp?.();
    if (run.selection.isFull || run.hasPassedPackets(analyser)) run.stop();
  };
  const releaser = setInterval(guard(release), RELEASE_MS);
  if (options.duration !== undefined) setTimeout(() => run.stop(), options.duration * 1000);
  if (!stopSignal.aborted && !run.selection.isFull)
    await Promise.race([once(stopSignal, 'abort'), Promise.all(inputs.map(({ ended }) => ended))]);
  analyser.tally.captured.last = Date.now() / 1000;
  clearInterval(releaser);
  for (const input of inputs) input.close(receiver);
  if (failure) throw failure;

  analyser.release();
  analyser.end();
  run.summaries.push(analyser.summary(name));
}
