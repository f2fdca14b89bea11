/** Stretches of time by aircraft, packed so that those of ten million records take some tens of megabytes. */

import type { Position } from '../../details.js';

export interface Stretch extends Position {
  from: number;
  to: number;
  band: number;
}

/** A feed still has an aircraft over a gap of up to so many intervals. A lost update or two is no missed aircraft. */
export const INTERVALS_BRIDGED = 3;
/** So many take 48 MB. A feed's later stretches are left out. */
export const MAX_STRETCHES = 2_000_000;

const CHUNK_STRETCHES = 1024;
const [EARLIER, FROM, SECONDS, BAND, LAT, LON, WIDTH] = Array(7).keys();
/** Times are kept as whole ticks, which last for four years. */
const TICKS_PER_SECOND = 16;

export class Stretches {
  count = 0;
  private readonly chunks: { whole: Int32Array; real: Float32Array }[] = [];
  /** By address, the number of its last stretch. Each stretch has the number of the one before it. */
  private readonly latest = new Map<number, number>();

  addresses(): Iterable<number> {
    return this.latest.keys();
  }

  add(address: number, { from, to, band, lat, lon }: Stretch): void {
    const at = (this.count % CHUNK_STRETCHES) * WIDTH;
    if (at === 0) {
      const whole = new Int32Array(CHUNK_STRETCHES * WIDTH);
      this.chunks.push({ whole, real: new Float32Array(whole.buffer) });
    }
    const { whole, real } = this.chunks[this.chunks.length - 1];
    whole[at + EARLIER] = this.latest.get(address) ?? -1;
    whole[at + FROM] = Math.round(from * TICKS_PER_SECOND);
    real[at + SECONDS] = (Math.round(to * TICKS_PER_SECOND) - whole[at + FROM]) / TICKS_PER_SECOND;
    real[at + BAND] = band;
    real[at + LAT] = lat;
    real[at + LON] = lon;
    this.latest.set(address, this.count++);
  }

  /** In the order of time, with `shift` added to their times. */
  of(address: number, shift = 0): Stretch[] {
    const stretches: Stretch[] = [];
    for (let number = this.latest.get(address) ?? -1; number >= 0; ) {
      const { whole, real } = this.chunks[Math.floor(number / CHUNK_STRETCHES)];
      const at = (number % CHUNK_STRETCHES) * WIDTH;
      const from = whole[at + FROM] / TICKS_PER_SECOND + shift;
      const to = from + real[at + SECONDS];
      stretches.push({ from, to, band: real[at + BAND], lat: real[at + LAT], lon: real[at + LON] });
      number = whole[at + EARLIER];
    }
    return stretches.sort((a, b) => a.from - b.from);
  }
}
