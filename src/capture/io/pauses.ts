/** What is held for look-ahead is released after a pause this long, or after this much waiting in all. */
const PAUSE_MS = 300;
const TOTAL_WAIT_MS = 2000;

export const PAUSE = Symbol('pause');

/** Passes chunks on, with PAUSE wherever a live input keeps the reader waiting. */
export async function* withPauses(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array | typeof PAUSE> {
  const iterator = chunks[Symbol.asyncIterator]();
  let waited = 0;
  let next: Promise<IteratorResult<Uint8Array>> | undefined;
  try {
    for (;;) {
      next = iterator.next();
      const since = Date.now();
      let timer: NodeJS.Timeout | undefined;
      const pause = new Promise<typeof PAUSE>((resolve) => {
        timer = setTimeout(resolve, Math.max(1, Math.min(PAUSE_MS, TOTAL_WAIT_MS - waited)), PAUSE);
      });
      const first = await Promise.race([next, pause]).finally(() => clearTimeout(timer));
      waited = first === PAUSE ? 0 : waited + Date.now() - since;
      if (first === PAUSE) yield PAUSE;
      const { value, done } = await next;
      next = undefined;
      if (done) return;
      yield value;
    }
  } finally {
    // A read that is still pending may never end, so it is not awaited.
    const closing = iterator.return?.();
    if (next) closing?.catch(() => {});
    else await closing;
  }
}
