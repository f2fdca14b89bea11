import { setTimeout as sleep } from 'node:timers/promises';
import { type Excerpt, Excerpts } from '../../analysis/excerpts.js';
import { Filter } from '../../analysis/filters.js';
import { Schedule } from '../../analysis/schedule.js';
import { addressText } from '../../capture/addresses.js';
import { reasonOf, STANDARD_INPUT } from '../../capture/io/files.js';
import { openSender, resolveUdpUrl } from '../../capture/io/udp.js';
import { MAX_DATAGRAM_BYTES } from '../../capture/pcap-writer.js';
import { plural } from '../../codec/problems.js';
import { duration } from '../../render/text.js';
import { EXIT, Failure } from '../failure.js';
import type { ReadOptions } from '../options.js';
import { isUdp, Run } from '../run.js';
import { say } from '../terminal.js';

interface ReplayOptions extends ReadOptions {
  speed: number;
  loop?: boolean;
  ttl?: number;
}

export async function replay(input: string, destination: string, options: ReplayOptions): Promise<number> {
  if (!isUdp(destination) || isUdp(input))
    throw new Failure('expected a recording, then a destination like udp://127.0.0.1:8600');
  if (options.loop && input === STANDARD_INPUT)
    throw new Failure('--loop needs a file; standard input cannot be read twice');
  const target = await resolveUdpUrl(destination);
  const socket = await openSender(target, options.interface, options.ttl);
  const host = `${addressText(target.address)}${target.zone ? `%${target.zone}` : ''}`;
  const send = (payload: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      socket.send(payload, target.port, host, (error) =>
        error ? reject(new Failure(`cannot send to ${destination}: ${reasonOf(error)}`)) : resolve(),
      );
    });

  const schedule = new Schedule();
  const waiting: Excerpt[] = [];
  let sent = 0;
  let started: number | undefined;
  // Every datagram is due at a time counted from the first, so lateness does not add up.
  const sendWaiting = async (): Promise<void> => {
    sink.flush();
    const signal = run.stopSignal;
    for (const excerpt of waiting.splice(0)) {
      started ??= performance.now();
      const due = started + (1000 * schedule.secondsUntil(excerpt)) / options.speed;
      while (due - performance.now() > 0.5 && !signal.aborted) {
        await sleep(Math.min(due - performance.now(), 60_000), undefined, { signal }).catch(() => {});
      }
      if (signal.aborted) return;
      for (let start = 0; start < excerpt.payload.length; start += MAX_DATAGRAM_BYTES, sent++) {
        await send(excerpt.payload.subarray(start, start + MAX_DATAGRAM_BYTES));
      }
    }
  };
  const sink = new Excerpts(!new Filter(options).isActive, (excerpt) => waiting.push(excerpt));
  const run = new Run([input], options, { sink, threadsForFraming: Infinity, catchUp: sendWaiting });

  for (let isWanted = true; isWanted; ) {
    const sentBefore = sent;
    run.summaries.length = 0;
    await run.read();
    await sendWaiting();
    schedule.restart();
    isWanted = options.loop === true && sent > sentBefore && !run.stopSignal.aborted && !run.gate.isFull;
  }
  if (sent === 0) return run.finish();
  say(`sent ${plural(sent, 'datagram')} to ${destination} in ${duration((performance.now() - (started ?? 0)) / 1000)}`);
  return run.summaries.length > 0 || run.stopSignal.aborted ? EXIT.done : EXIT.failed;
}
