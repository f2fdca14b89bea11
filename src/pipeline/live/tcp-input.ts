import { once } from 'node:events';
import { connect } from 'node:net';
import { parseAddress } from '../../capture/addresses.js';
import { InputError, reasonOf } from '../../capture/errors.js';
import { hostOf, type SocketAddress } from '../../capture/io/urls.js';
import type { LiveInput } from './live-input.js';
import type { LiveRun } from './live-run.js';

const CONNECT_MS = 10_000;
/** Past this much unwritten output, the server is made to wait, so that no record is dropped. */
const QUEUED_OUTPUT_BYTES = 4 * 1024 * 1024;

/** Connects to a server that sends ASTERIX, as readsb does. Nothing is sent to it. */
export async function openTcpInput(target: SocketAddress, run: LiveRun): Promise<LiveInput> {
  if (run.options.interface !== undefined)
    run.messenger.complain(`${target.url}: --interface has no effect, as it is for multicast`);
  const socket = connect({
    host: hostOf(target),
    port: target.port,
    keepAlive: true,
    keepAliveInitialDelay: CONNECT_MS,
  });
  const timer = setTimeout(() => socket.destroy(new Error(`there is no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
  try {
    await once(socket, 'connect', { signal: run.stopSignal });
  } catch (error) {
    throw new InputError(`${target.url}: ${run.stopSignal.aborted ? 'stopped before it answered' : reasonOf(error)}`);
  } finally {
    clearTimeout(timer);
  }
  const local = {
    address: parseAddress(socket.localAddress ?? '') ?? new Uint8Array(target.address.length),
    port: socket.localPort ?? 0,
  };
  let reason = 'the server closed the connection';
  socket.on('error', (error) => {
    reason = reasonOf(error);
  });
  const ended = new Promise<void>((resolve) => socket.once('close', resolve));

  const start: LiveInput['start'] = (receiver, guard) => {
    const flow = receiver.flowOf('tcp', target, local);
    const { output } = run.consumer;
    let received = 0;
    const onData = (data: Buffer): void => {
      receiver.streamData(flow, data, received);
      received += data.length;
      if (!output || output.queuedBytes <= QUEUED_OUTPUT_BYTES) return;
      socket.pause();
      output.drain(QUEUED_OUTPUT_BYTES).then(() => socket.resume());
    };
    socket.on('data', guard(onData));
    // If we stop in mid-block, that is not the sender's doing. So only its own close ends the stream.
    const onClose = (): void => {
      receiver.streamEnd(flow);
      receiver.analyser.tally.note(run.inputs.length > 1 ? `${target.url}: ${reason}` : reason);
    };
    ended.then(guard(onClose));
  };
  return { start, ended, close: () => socket.destroy() };
}
