import { DEFAULT_DST, DEFAULT_SRC, pcapHeader, pcapPacket } from '../src/capture/pcap-writer.js';
import type { Report } from './traffic.js';

type Timed = Pick<Report, 'time' | 'block'>;

function packetOf({ time, block }: Timed): Uint8Array {
  const seconds = Math.floor(time);
  const nanoseconds = Math.floor((time - seconds) * 1e9);
  return pcapPacket(
    { seconds, nanoseconds, src: { ...DEFAULT_SRC, port: 5000 }, dst: DEFAULT_DST, payload: block },
    false,
  );
}

/** One datagram for each block. */
export function pcapOf(reports: readonly Timed[]): Buffer {
  return Buffer.concat([pcapHeader(false), ...reports.map(packetOf)]);
}

export function rawOf(reports: readonly Pick<Report, 'block'>[]): Buffer {
  return Buffer.concat(reports.map(({ block }) => block));
}
