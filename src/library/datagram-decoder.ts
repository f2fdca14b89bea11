import { Flow } from '../capture/flows.js';
import { createOrigin, createSpan } from '../capture/payload.js';
import { CaptureTally } from '../capture/tally.js';
import { DEFAULT_REF, type Edition, layoutOf, type RefEdition } from '../codec/editions.js';
import { FlowSorter } from '../framing/flow-sorter.js';
import { recogniserFor } from '../framing/recogniser.js';
import { EditionChooser } from '../records/editions/chooser.js';
import type { Line } from '../records/line.js';
import { RecordWalker } from '../records/record-walker.js';
import { sinkInto } from '../render/line-object.js';
import { type Bytes, bytesOfArgument, checkOptions, READING_RULES } from './arguments.js';

export interface DatagramOptions {
  /** By default it is found for each data source. */
  edition?: Edition | 'auto';
  /** The edition of the Reserved Expansion Field. The default is 1.5. */
  ref?: RefEdition;
}

/** Decodes a feed one datagram at a time, and keeps what it learns: each source's edition, and any wrapping. */
export class DatagramDecoder {
  readonly #lines: Line[] = [];
  readonly #sorter: FlowSorter;
  /** Wrappings are learnt by flow, so the datagrams need one. Its addresses are not shown. */
  readonly #flow = new Flow('udp', new Uint8Array(8), 0, 0);
  #packets = 0;
  #bytes = 0;

  constructor(options: DatagramOptions = {}) {
    checkOptions(options, READING_RULES);
    const { edition = 'auto', ref = DEFAULT_REF } = options;
    const named = edition === 'auto' ? undefined : layoutOf(edition, ref);
    const chooser = new EditionChooser(new RecordWalker(sinkInto(this.#lines), undefined), named, ref, false);
    this.#sorter = new FlowSorter(chooser, recogniserFor(named, ref), new CaptureTally(), { isForced: true });
  }

  /** Gives the datagram's lines. If the feed's first datagrams seem to have a wrapping, theirs come with a later one. */
  decode(datagram: Bytes): Line[] {
    // A copy, as the caller may reuse its buffer.
    const bytes = bytesOfArgument(datagram).slice();
    const origin = createOrigin(++this.#packets);
    origin.flow = this.#flow;
    this.#sorter.datagram(createSpan(bytes, 0, bytes.length, this.#bytes, origin));
    this.#bytes += bytes.length;
    return this.#sorter.awaitsFirstWrapping ? this.#takeLines() : this.flush();
  }

  /** Gives the lines that still wait. Call it when the feed ends or pauses. */
  flush(): Line[] {
    this.#sorter.release();
    return this.#takeLines();
  }

  #takeLines(): Line[] {
    return this.#lines.splice(0).map(({ src: _src, dst: _dst, ...line }) => line as Line);
  }
}
