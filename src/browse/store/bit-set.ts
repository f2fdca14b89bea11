/** A set of whole numbers from 0 on, at one bit for each that could be in it. */
export class BitSet {
  size = 0;
  private words = new Int32Array(64);

  has(member: number): boolean {
    return ((this.words[member >>> 5] ?? 0) & (1 << member)) !== 0;
  }

  set(member: number, isIn: boolean): void {
    if (this.has(member) === isIn) return;
    if (member >>> 5 >= this.words.length) {
      const larger = new Int32Array(2 * (member >>> 5));
      larger.set(this.words);
      this.words = larger;
    }
    this.words[member >>> 5] ^= 1 << member;
    this.size += isIn ? 1 : -1;
  }

  /** The least member from `from` on. */
  next(from: number): number | undefined {
    const { words } = this;
    if (from >= 32 * words.length) return undefined;
    for (let at = from >>> 5, mask = -1 << from; at < words.length; at++, mask = -1) {
      const word = words[at] & mask;
      if (word !== 0) return 32 * at + 31 - Math.clz32(word & -word);
    }
    return undefined;
  }

  /** The greatest member up to `to`. */
  previous(to: number): number | undefined {
    const { words } = this;
    if (to < 0) return undefined;
    const last = Math.min(to, 32 * words.length - 1);
    for (let at = last >>> 5, mask = -1 >>> (31 - (last & 31)); at >= 0; at--, mask = -1) {
      const word = words[at] & mask;
      if (word !== 0) return 32 * at + 31 - Math.clz32(word);
    }
    return undefined;
  }

  /** How many members are less than `limit`. */
  countBelow(limit: number): number {
    const { words } = this;
    const whole = Math.min(limit >>> 5, words.length);
    let count = onesIn((words[whole] ?? 0) & ~(-1 << limit));
    for (let at = 0; at < whole; at++) count += onesIn(words[at]);
    return count;
  }
}

/** Adds the bits up in pairs, then in fours, then in bytes. */
function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
