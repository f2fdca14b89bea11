/** The first and last of some times, in seconds. */
export class TimeSpan {
  first = Infinity;
  last = -Infinity;

  get isEmpty(): boolean {
    return this.first > this.last;
  }

  get seconds(): number {
    return this.isEmpty ? 0 : this.last - this.first;
  }

  /** Gives the silence that the time ends, or 0. */
  add(time: number): number {
    const gap = time > this.last && !this.isEmpty ? time - this.last : 0;
    if (time < this.first) this.first = time;
    if (time > this.last) this.last = time;
    return gap;
  }
}
