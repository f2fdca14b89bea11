import { type Endpoint, parseEndpoint } from '../../capture/addresses.js';
import { openSource, STANDARD_INPUT } from '../../capture/io/files.js';
import { Decompressor } from '../../capture/io/gzip.js';
import { PAUSE, withPauses } from '../../capture/io/pauses.js';
import { InputError } from '../../capture/payload.js';
import { MAX_DATAGRAM_BYTES } from '../../capture/pcap-writer.js';
import { TextLines } from '../../capture/text-lines.js';
import { EncodeError, isObject, type JsonObject, mismatch } from '../../codec/encoder.js';
import { type EncodeOptions, LineEncoder } from '../../codec/line-encoder.js';
import { plural } from '../../codec/problems.js';
import { parseIsoTime } from '../../render/text.js';
import { CaptureWriter, isPcapName, type Stamp } from '../capture-writer.js';
import { EXIT, Failure } from '../failure.js';
import { JsonError, JsonValues } from '../json-values.js';
import { OutputFile } from '../output-file.js';
import { complain, say } from '../terminal.js';

const ILLEGAL_RECORDS_NAMED = 3;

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
class Encoding {
  lines = 0;
  blocks = 0;
  illegal = 0;
  readonly encoder: LineEncoder;
  private datagram: { first: JsonObject; blocks: Uint8Array[]; size: number } | undefined;

  constructor(
    options: EncodeOptions,
    private readonly writer: CaptureWriter,
    private readonly isPcap: boolean,
  ) {
    this.encoder = new LineEncoder(options, (bytes, first) => this.block(bytes, first));
  }

  add(value: unknown, line: number): void {
    try {
      // Checked now, while the line number is known.
      if (this.isPcap && isObject(value)) stampOf(value);
      const illegal = this.encoder.add(value);
      if (illegal && this.illegal++ < ILLEGAL_RECORDS_NAMED)
        complain(`line ${line}: written, but not legal: ${illegal}`);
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

export async function encode(
  input: string = STANDARD_INPUT,
  options: EncodeOptions & { output?: string },
): Promise<number> {
  const { output: path = '-' } = options;
  const isPcap = isPcapName(path);
  const file = new OutputFile(path, [input]);
  file.refuseTerminal();
  const writer = new CaptureWriter(file.output, isPcap);
  const encoding = new Encoding(options, writer, isPcap);
  const values = new JsonValues((value, line) => encoding.add(value, line));
  const lines = new TextLines((text, number) => values.line(text, number));
  try {
    const source = await openSource(input);
    const decompressor = new Decompressor();
    const chunks = decompressor.read(source.chunks);
    for await (const chunk of source.mayPause ? withPauses(chunks) : chunks) {
      if (chunk === PAUSE) writer.flush();
      else lines.push(chunk);
      await file.output.drain(1024 * 1024);
      await new Promise(setImmediate);
      if (file.output.isClosed) break;
    }
    if (decompressor.fault) throw new InputError(decompressor.fault.message);
    if (!file.output.isClosed) {
      lines.end();
      values.end();
    }
    if (encoding.lines === 0) throw new InputError('no JSON lines to encode');
  } catch (error) {
    if (!(error instanceof JsonError || error instanceof InputError)) throw error;
    const place = error instanceof JsonError ? `, line ${error.line}` : '';
    throw new Failure(`${input === STANDARD_INPUT ? 'standard input' : input}${place}: ${error.message}`);
  }
  encoding.flush();
  writer.end();
  await file.commit();
  const { fromHexCount } = encoding.encoder;
  const notes = [
    fromHexCount > 0 && `${fromHexCount} from their hex`,
    encoding.illegal > 0 && `${encoding.illegal} not legal`,
  ].filter(Boolean);
  if (!file.output.isClosed)
    say(
      [`${plural(encoding.lines, 'line')} in ${plural(encoding.blocks, 'block')}`, ...notes, file.outcome].join('; '),
    );
  return EXIT.done;
}
