import { BitSet } from '../store/bit-set.js';
import type { Entry } from '../store/entry.js';
import type { EntryStore } from '../store/entry-store.js';
import { Pacer } from './pacer.js';
import type { Selector } from './selectors.js';

/** The entries that the list has: all, or those that meet a selector. These are found a page at a time. */
export class Listing {
  /** The entries before this index have been looked at. */
  tested = 0;
  private readonly members = new BitSet();
  private seenAmendments: number;

  constructor(
    private readonly store: EntryStore,
    readonly selector?: Selector,
  ) {
    this.seenAmendments = store.amended.length;
  }

  get count(): number {
    return this.selector ? this.members.size : this.store.length;
  }

  /** How much of the store has been looked at, from 0 to 1. */
  get progress(): number {
    return this.selector && this.tested < this.store.length ? this.tested / this.store.length : 1;
  }

  get isUpToDate(): boolean {
    return !this.selector || (this.progress === 1 && this.seenAmendments === this.store.amended.length);
  }

  /** Whether it lists the entry, or will once it gets there. */
  admits(entry: Entry): boolean {
    return this.selector?.accepts(entry) ?? true;
  }

  /** The first listed index from `from` on. */
  next(from: number): number | undefined {
    if (this.selector) return this.members.next(from);
    return from < this.store.length ? from : undefined;
  }

  /** The last listed index up to `to`. */
  previous(to: number): number | undefined {
    if (this.selector) return this.members.previous(to);
    const last = Math.min(to, this.store.length - 1);
    return last >= 0 ? last : undefined;
  }

  has(index: number): boolean {
    return !this.selector || this.members.has(index);
  }

  /** Counted from 1. */
  positionOf(index: number): number {
    return 1 + (this.selector ? this.members.countBelow(index) : index);
  }

  /** Tests what the store has gained, until that is done or no longer wanted. */
  async catchUp(isWanted: () => boolean): Promise<void> {
    const pacer = new Pacer();
    while (this.selector && !this.isUpToDate && isWanted()) {
      this.testMore(this.selector);
      await pacer.breathe();
    }
  }

  private testMore({ accepts, mayBeOn }: Selector): void {
    const { store, members } = this;
    if (this.seenAmendments < store.amended.length) {
      const index = store.amended[this.seenAmendments++];
      if (index < this.tested) members.set(index, accepts(store.get(index)));
      return;
    }
    const head = store.headOf(this.tested);
    if (mayBeOn?.(head) ?? true)
      for (const entry of store.entriesOf(head, this.tested)) if (accepts(entry)) members.set(entry.index, true);
    this.tested = head.end;
  }
}
