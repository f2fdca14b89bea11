/** From JSON lines to the blocks and datagrams that they describe. */

import { type Endpoint, parseEndpoint } from '../../capture/addresses.js';
import { MAX_DATAGRAM_BYTES } from '../../capture/pcap-writer.js';
import { JsonError } from '../../capture/text/json-values.js';
import { EncodeError, isObject, type JsonObject, mismatch } from '../../codec/encoder.js';
import { type EncodeOptions, LineEncoder } from '../../codec/line-encoder.js';
import { LINE_KEY_NAMES } from '../../records/line-keys.js';
import { parseIsoTime } from '../../records/time-text.js';
import type { CaptureWriter, Stamp } from './capture-writer.js';
import type { EncodeWarnings } from './encode-warnings.js';

/** Hardware addresses, from LLC, have no place in the UDP packets that are written. */
function endpointOf(line: JsonObject, key: 'src' | 'dst'): Endpoint | undefined {
  const text = line[key];
  if (text === undefined || (typeof text === 'string' && /^([0-9a-f]{2}:){5}[0-9a-f]{2}$/i.test(text)))
    return undefined;
  const endpoint = typeof text === 'string' && [text, `${text}:0`, `[${text}]:0`].map(parseEndpoint).find(Boolean);
  if (!endpoint) throw mismatch(key, 'an address and a port, like "192.0.2.1:8600"', text);
  return endpoint;
}

function stampOf(line: JsonObject): Stamp {
  const time = typeof line.time === 'string' ? parseIsoTime(line.time) : undefined;
  if (line.time !== undefined && !(time && time.seconds >= 0 && time.seconds < 2 ** 32)) {
    throw mismatch('time', 'an ISO time from 1970 to 2106, like "2019-06-08T13:20:00Z"', line.time);
  }
  const [src, dst] = [endpointOf(line, 'src'), endpointOf(line, 'dst')];
  if (src?.address.length !== dst?.address.length)
    throw new EncodeError('dst', 'src and dst go together, and are both IPv4 or both IPv6');
  const timeOfDay = [line.recordedTimeOfDay, line.timeOfDay].find(
    (value): value is number => typeof value === 'number',
  );
  return {
    seconds: Number.NaN,
    nanoseconds: 0,
    timeDigits: 0,
    ...time,
    timeOfDay: timeOfDay ?? Number.NaN,
    route: src && dst && [src, dst],
  };
}

/** Takes JSON values to the writer. Blocks that came in one packet share one again. */
export class Encoding {
  lines = 0;
  blocks = 0;
  readonly encoder: LineEncoder;
  private datagram: { first: JsonObject; blocks: Uint8Array[]; size: number } | undefined;

  constructor(
    options: EncodeOptions,
    private readonly writer: CaptureWriter,
    private readonly isPcap: boolean,
    readonly warnings: EncodeWarnings,
  ) {
    this.encoder = new LineEncoder(LINE_KEY_NAMES, options, (bytes, first) => this.block(bytes, first));
  }

  add(value: unknown, line: number): void {
    try {
      // Checked now, while the line number is known.
      if (this.isPcap && isObject(value)) stampOf(value);
      const record = this.encoder.add(value);
      if (record) this.warnings.check(value as JsonObject, line, record);
      this.lines++;
    } catch (error) {
      throw error instanceof EncodeError ? new JsonError(line, error.message) : error;
    }
  }

  flush(): void {
    this.encoder.flush();
    this.writeDatagram();
    this.writer.flush();
  }

  private block(bytes: Uint8Array, first: JsonObject): void {
    const open = this.datagram;
    const isSamePacket =
      first.packet !== undefined && ['packet', 'file', 'time'].every((key) => first[key] === open?.first[key]);
    if (!isSamePacket || (open?.size ?? 0) + bytes.length > MAX_DATAGRAM_BYTES) this.writeDatagram();
    this.datagram ??= { first, blocks: [], size: 0 };
    this.datagram.blocks.push(bytes);
    this.datagram.size += bytes.length;
    this.blocks++;
  }

  private writeDatagram(): void {
    if (this.datagram)
      this.writer.write(Buffer.concat(this.datagram.blocks), stampOf(this.isPcap ? this.datagram.first : {}));
    this.datagram = undefined;
  }
}
