import { setImmediate } from 'node:timers/promises';

/** Short enough that a key still feels instant while two pieces of work take turns. */
const SLICE_MS = 8;

/** Lets long work give way to keys, drawing and input. */
export class Pacer {
  private due = performance.now() + SLICE_MS;

  async breathe(): Promise<void> {
    if (performance.now() < this.due) return;
    await setImmediate();
    this.due = performance.now() + SLICE_MS;
  }
}
