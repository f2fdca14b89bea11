/** Writes the listed entries to a file, as `extract` would. */

import { homedir } from 'node:os';
import { dirname } from 'node:path';
import { plural } from '../base/wording.js';
import { OutputError } from '../capture/errors.js';
import { CONTAINER_CODES } from '../codec/problems.js';
import { destinationOf } from '../pipeline/destination.js';
import { captureFormatOf, extensionWarning } from '../pipeline/extensions.js';
import { PCAP } from '../pipeline/formats.js';
import type { Output } from '../pipeline/output.js';
import { OutputFile, refuseInputAsOutput, statsOf } from '../pipeline/output-file.js';
import { Extraction } from '../render/files/extraction.js';
import type { Loading } from './loading.js';
import type { Files, Message } from './state/browser.js';
import type { Listing } from './state/listing.js';
import { Pacer } from './state/pacer.js';
import type { Objection } from './state/prompt.js';
import type { Entry } from './store/entry.js';
import type { EntryStore } from './store/entry-store.js';

const QUEUED_BYTES = 4 * 1024 * 1024;

/** No shell has seen the name. */
function expanded(path: string): string {
  return path.replace(/^~(?=[/\\])/, () => homedir());
}

/** Gives the message of an error that the user can do something about. */
function reasonFor(error: unknown): string {
  if (error instanceof OutputError) return error.message;
  throw error;
}

export class ListingWriter implements Files {
  /** What has been written, in words. */
  readonly written: string[] = [];
  /** The user has quit. A file that is not finished by now would be only a part, so it must not appear. */
  isGivenUp = false;
  /** A recording that is being made counts as one. */
  private readonly inputs: readonly string[];

  constructor(private readonly input: Loading) {
    const { inputs, options } = input.run;
    this.inputs = options.record === undefined ? inputs : [...inputs, options.record];
  }

  check(typed: string): Objection | 'new' | 'exists' {
    const path = expanded(typed);
    try {
      const { capture } = captureFormatOf(path);
      refuseInputAsOutput(path, this.inputs);
      if (!statsOf(dirname(path))?.isDirectory()) return { message: `there is no directory ${dirname(path)}` };
      const destination = path === '-' ? undefined : destinationOf(path, capture);
      // Standard output is the screen, and a pipe or a device could keep the keys waiting.
      if (destination?.kind !== 'file') return { message: `${typed} is no plain file` };
      return destination.existing ? 'exists' : 'new';
    } catch (error) {
      return { message: reasonFor(error) };
    }
  }

  /** It waits for the end of a file. Of a live input, it writes what has come. */
  async write(listing: Listing, typed: string): Promise<Message> {
    const { input } = this;
    const { store } = input;
    if (!input.isLive) await input.read();
    const end = store.length;
    await listing.catchUp(() => input.isDone || listing.tested < end);
    let file: OutputFile | undefined;
    try {
      const format = captureFormatOf(typed);
      file = new OutputFile(expanded(typed), this.inputs, format.capture);
      const extraction = new Extraction(file.output.writeBytes, format === PCAP);
      const counts = await copyEntries(store, listing, end, extraction, file.output);
      if (counts.record + counts.damage === 0)
        throw new OutputError(`the list has no record, and no damage of the feed; ${typed} was not written`);
      await file.output.finish();
      if (this.isGivenUp) throw new OutputError(`${typed} was not written`);
      await file.commit();
      const caveats = [
        counts.service > 0 && `left out ${plural(counts.service, 'service record')}`,
        counts.container > 0 && `left out ${plural(counts.container, 'fault')} of the capture file itself`,
        input.isDone && !input.isWhole && 'not all of the input was read',
        extensionWarning(typed, format),
      ];
      const damage = counts.damage > 0 ? ` and ${plural(counts.damage, 'run')} of damage` : '';
      const text = [`wrote ${plural(counts.record, 'record')}${damage} to ${typed}`, ...caveats]
        .filter(Boolean)
        .join('; ');
      this.written.push(text);
      return { text };
    } catch (error) {
      await file?.discard();
      return { text: reasonFor(error), severity: 'error' };
    }
  }
}

async function copyEntries(
  store: EntryStore,
  listing: Listing,
  end: number,
  extraction: Extraction,
  output: Output,
): Promise<Record<Entry['kind'] | 'container', number>> {
  const counts = { record: 0, damage: 0, remark: 0, service: 0, container: 0 };
  const pacer = new Pacer();
  for (let next = listing.next(0); next !== undefined && next < end && !output.isClosed; ) {
    const head = store.headOf(next);
    for (const entry of store.entriesOf(head, next, (index) => index < end && listing.has(index))) {
      counts[entry.kind === 'damage' && CONTAINER_CODES.has(entry.damage.problem.code) ? 'container' : entry.kind]++;
      if (entry.kind === 'record') extraction.sink.record(entry.record);
      if (entry.kind === 'damage') extraction.sink.damage(entry.whole());
    }
    next = listing.next(head.end);
    extraction.flush();
    await output.drain(QUEUED_BYTES);
    await pacer.breathe();
  }
  extraction.end();
  return counts;
}
