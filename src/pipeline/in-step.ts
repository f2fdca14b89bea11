import type { Interleaver } from '../measure/compare/interleaver.js';
import type { SideIndex } from '../measure/compare/kept-record.js';
import { SIDES } from '../measure/compare/kept-record.js';

/** Makes each of two runs wait until the comparison has used up its records, so that neither gets far ahead. */
export class InStep {
  private readonly wakers: ((() => void) | undefined)[] = [undefined, undefined];
  private isStopped = false;

  constructor(private readonly interleaver: Interleaver) {}

  /** Resolves when the side's next chunk is needed. */
  async turnOf(side: SideIndex): Promise<void> {
    this.advance();
    if (this.isStopped || this.interleaver.needs(side)) return;
    await new Promise<void>((resolve) => {
      this.wakers[side] = resolve;
    });
  }

  end(side: SideIndex): void {
    this.interleaver.end(side);
    this.advance();
  }

  stop(): void {
    this.isStopped = true;
    this.advance();
  }

  private advance(): void {
    if (!this.isStopped) this.interleaver.advance();
    for (const side of SIDES) if (this.isStopped || this.interleaver.needs(side)) this.wakers[side]?.();
  }
}
