import { deserialize, serialize } from 'node:v8';
import { OutputError } from '../../capture/errors.js';
import type { SpillFile } from '../../capture/io/spill-file.js';
import type { Page, PageHead } from './page.js';

/** About what an entry with a problem takes in `extras`. */
const EXTRAS_BYTES = 300;

interface Spilled {
  start: number;
  length: number;
}

/** Keeps the pages that were used last in memory, and the others in a temporary file. */
export class PageCache {
  /** Why the file could not be written. The pages that did not fit stay in memory. */
  failure: OutputError | undefined;
  /** The one that was used longest ago comes first. */
  private readonly held = new Map<PageHead, { page: Page; bytes: number }>();
  private heldBytes = 0;
  private readonly spilled = new Map<PageHead, Spilled>();

  constructor(
    private readonly spill: SpillFile,
    private readonly memoryBytes: number,
  ) {}

  /** Adds a page, or one that has been changed. */
  put(head: PageHead, page: Page): void {
    this.spilled.delete(head);
    this.hold(head, page);
  }

  get(head: PageHead): Page {
    const page = this.peek(head);
    this.hold(head, page);
    return page;
  }

  /** For a pass over many pages, which would only push out those in use, and leave old garbage. */
  peek(head: PageHead): Page {
    const held = this.held.get(head);
    if (held) return held.page;
    const { start, length } = this.spilled.get(head) as Spilled;
    return deserialize(this.spill.read(start, length));
  }

  private hold(head: PageHead, page: Page): void {
    const bytes = page.bytes.buffer.byteLength + page.wholes.byteLength + page.numbers.byteLength;
    const size = bytes + EXTRAS_BYTES * page.extras.size;
    this.release(head);
    this.held.set(head, { page, bytes: size });
    this.heldBytes += size;
    for (const [oldest, { page: itsPage }] of this.held) {
      if (this.heldBytes <= this.memoryBytes || oldest === head) break;
      if (this.spilled.has(oldest) || this.tryToSpill(oldest, itsPage)) this.release(oldest);
    }
  }

  private release(head: PageHead): void {
    this.heldBytes -= this.held.get(head)?.bytes ?? 0;
    this.held.delete(head);
  }

  private tryToSpill(head: PageHead, page: Page): boolean {
    if (this.failure) return false;
    try {
      const bytes = serialize(page);
      this.spilled.set(head, { start: this.spill.append(bytes), length: bytes.length });
    } catch (error) {
      if (!(error instanceof OutputError)) throw error;
      this.failure = error;
    }
    return !this.failure;
  }
}
