/** Where a station's reports were. The site may be known only at the end, so they are gathered by latitude and longitude. */

import { has } from '../../../base/numbers.js';
import type { Position } from '../details.js';
import { NO_LEVEL } from './bins.js';

/** A cell starts at about two nautical miles. That keeps its key within 31 bits, which a Map finds quickest. */
const FINEST_CELLS_PER_DEGREE = 32;
/** Past this many, the cells are doubled in size. They then take about 3 MB. */
const MAX_CELLS = 32_768;
const COLUMNS = 360 * FINEST_CELLS_PER_DEGREE + 1;
const LAYERS = 2 * (NO_LEVEL + 1);
/** By whole degree of latitude. It keeps cells about square, even near a pole. */
const SQUEEZE = Float64Array.from({ length: 181 }, (_, degree) => Math.abs(Math.sin(((degree + 0.5) * Math.PI) / 180)));

const [REPORTS, LAT_SUM, LON_SUM, SIGNALS, SIGNAL_SUM, LAYER, WITNESS, OTHER_WITNESS, WIDTH] = Array(9).keys();

/** Its position is the mean of its reports. */
export interface Cell extends Position {
  reports: number;
  band: number;
  /** Its aircraft were airborne in the service volume. */
  isInVolume: boolean;
  /** The reports that gave a signal strength, and the sum of those. */
  signals: number;
  signalSum: number;
  /** Up to two of the aircraft whose tracks bear it out. */
  witnesses: number[];
}

/** One aircraft's place in the grid. It saves a search while the aircraft stays in its cell. */
export class Cursor {
  key = -1;
  cellsPerDegree = 0;
  at = 0;
}

export function layerOf(band: number, isInVolume: boolean): number {
  return 2 * band + (isInVolume ? 1 : 0);
}

export class Grid {
  private cellsPerDegree = FINEST_CELLS_PER_DEGREE;
  /** Where each cell starts in `values`. */
  private readonly starts = new Map<number, number>();
  private values = new Float64Array(WIDTH);

  get cellNm(): number {
    return 60 / this.cellsPerDegree;
  }

  /** `witness` is a number over 0 for the aircraft, or 0 if nothing bears its position out. `signal` may be NaN. */
  add(cursor: Cursor, { lat, lon }: Position, layer: number, witness: number, signal: number): void {
    const key = this.keyOf(lat, lon, layer);
    if (key !== cursor.key || cursor.cellsPerDegree !== this.cellsPerDegree) {
      cursor.key = key;
      cursor.cellsPerDegree = this.cellsPerDegree;
      cursor.at = this.startOf(key, layer);
    }
    const { at } = cursor;
    const { values } = this;
    values[at + REPORTS]++;
    values[at + LAT_SUM] += lat;
    values[at + LON_SUM] += lon;
    this.addWitness(at, witness);
    if (has(signal)) {
      values[at + SIGNALS]++;
      values[at + SIGNAL_SUM] += signal;
    }
    while (this.starts.size >= MAX_CELLS) this.coarsen();
  }

  cells(): Cell[] {
    const { values } = this;
    return Array.from(this.starts.values(), (at) => ({
      lat: values[at + LAT_SUM] / values[at + REPORTS],
      lon: values[at + LON_SUM] / values[at + REPORTS],
      reports: values[at + REPORTS],
      band: values[at + LAYER] >> 1,
      isInVolume: values[at + LAYER] % 2 === 1,
      signals: values[at + SIGNALS],
      signalSum: values[at + SIGNAL_SUM],
      witnesses: [values[at + WITNESS], values[at + OTHER_WITNESS]].filter((witness) => witness > 0),
    }));
  }

  private keyOf(lat: number, lon: number, layer: number): number {
    const row = ((lat + 90) * this.cellsPerDegree) | 0;
    const column = ((lon + 180) * this.cellsPerDegree * SQUEEZE[(lat + 90) | 0]) | 0;
    return (row * COLUMNS + column) * LAYERS + layer;
  }

  private startOf(key: number, layer: number): number {
    const known = this.starts.get(key);
    if (known !== undefined) return known;
    const at = this.starts.size * WIDTH;
    if (at === this.values.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.values);
      this.values = larger;
    }
    this.starts.set(key, at);
    this.values[at + LAYER] = layer;
    return at;
  }

  private addWitness(at: number, witness: number): void {
    const { values } = this;
    if (values[at + WITNESS] === 0) values[at + WITNESS] = witness;
    else if (witness > 0 && witness !== values[at + WITNESS]) values[at + OTHER_WITNESS] = witness;
  }

  private coarsen(): void {
    const finer = this.values;
    const end = this.starts.size * WIDTH;
    this.values = new Float64Array(finer.length);
    this.starts.clear();
    this.cellsPerDegree /= 2;
    for (let from = 0; from < end; from += WIDTH) {
      const [reports, layer] = [finer[from + REPORTS], finer[from + LAYER]];
      const key = this.keyOf(finer[from + LAT_SUM] / reports, finer[from + LON_SUM] / reports, layer);
      const at = this.startOf(key, layer);
      for (let sum = REPORTS; sum <= SIGNAL_SUM; sum++) this.values[at + sum] += finer[from + sum];
      this.addWitness(at, finer[from + WITNESS]);
      this.addWitness(at, finer[from + OTHER_WITNESS]);
    }
  }
}
