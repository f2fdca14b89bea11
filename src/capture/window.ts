const BRIDGE_BYTES = 2048;

/**
 * The unread part of a stream, in one piece. Bytes are never overwritten, so spans into it stay valid.
 *
 * A decision that depends on bytes yet to come asks `has`, and is taken again later if that left the window
 * `starved`. This is what makes results independent of chunking.
 */
export class Window {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  /** An index plus this is the position in the stream. */
  shift = 0;
  /** No more bytes will come. */
  closed = false;
  private wanted = 0;

  get starved(): boolean {
    return this.wanted > this.end + this.shift && !this.closed;
  }

  /** Whether the bytes before `index` are there. */
  has(index: number): boolean {
    if (index <= this.end) return true;
    if (!this.starved) this.wanted = index + this.shift;
    return false;
  }

  /** Whether the stream is known to end exactly at `index`. */
  endsAt(index: number): boolean {
    return !this.has(index + 1) && this.closed && index === this.end;
  }

  stopWaiting(): void {
    this.wanted = 0;
  }

  /**
   * Appends a chunk and lets `advance` read it. Of a large chunk only the start is copied, to join what is left of
   * the last one; once reading has come into that, the chunk itself takes over.
   */
  feed(chunk: Uint8Array, advance: () => void): void {
    let rest = chunk;
    if (this.start < this.end && chunk.length > 4 * BRIDGE_BYTES) {
      this.append(chunk.subarray(0, BRIDGE_BYTES));
      advance();
      const unread = this.end - this.start;
      if (unread <= BRIDGE_BYTES) this.end = this.start;
      rest = chunk.subarray(BRIDGE_BYTES - (unread <= BRIDGE_BYTES ? unread : 0));
    }
    this.append(rest);
    advance();
  }

  append(chunk: Uint8Array): void {
    const kept = this.end - this.start;
    if (kept > 0 && this.end + chunk.length <= this.bytes.length) {
      this.bytes.set(chunk, this.end);
      this.end += chunk.length;
      return;
    }
    // A plain view even of a Buffer, so that hot code sees one kind of array.
    let bytes = new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    if (kept > 0) {
      bytes = new Uint8Array(2 * kept + chunk.length);
      bytes.set(this.bytes.subarray(this.start, this.end));
      bytes.set(chunk, kept);
    }
    this.shift += this.start;
    this.bytes = bytes;
    this.start = 0;
    this.end = kept + chunk.length;
  }
}
