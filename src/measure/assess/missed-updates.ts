/** Where updates are missed: the time that aircraft spent in each cell of a grid, and how much of it lacked a position. */

import { sumOf } from '../../base/numbers.js';

const FINEST_DEGREES = 1 / 16;
/** Past this many, the cells are doubled in size. */
const MAX_CELLS = 20_000;
const COLUMNS = 360 / FINEST_DEGREES;
/** The worst spot is sought among squares of about this half-width. */
const SPOT_DEGREES = 0.25;

export interface UpdateCell {
  row: number;
  column: number;
  seconds: number;
  missed: number;
}

export interface WorstSpot {
  lat: number;
  lon: number;
  /** Its share of all the missed time in the grid, and the update probability round it. */
  share: number;
  updateProbability: number;
}

export class MissedUpdates {
  degrees = FINEST_DEGREES;
  cells = new Map<number, UpdateCell>();

  add(lat: number, lon: number, seconds: number, missed: number): void {
    const row = Math.floor((lat + 90) / this.degrees);
    const column = Math.floor((lon + 180) / this.degrees);
    const cell = this.cells.get(row * COLUMNS + column);
    if (cell) {
      cell.seconds += seconds;
      cell.missed += missed;
      return;
    }
    this.cells.set(row * COLUMNS + column, { row, column, seconds, missed });
    if (this.cells.size > MAX_CELLS) this.coarsen();
  }

  addAll({ cells, degrees }: MissedUpdates): void {
    while (this.degrees < degrees) this.coarsen();
    for (const { row, column, seconds, missed } of cells.values())
      this.add((row + 0.5) * degrees - 90, (column + 0.5) * degrees - 180, seconds, missed);
  }

  coarsen(): void {
    const finer = Object.assign(new MissedUpdates(), this);
    this.cells = new Map();
    this.degrees *= 2;
    this.addAll(finer);
  }

  /** Undefined if nothing was missed. */
  worstSpot(): WorstSpot | undefined {
    const reach = Math.max(1, Math.round(SPOT_DEGREES / this.degrees));
    const missedOf = ({ missed }: UpdateCell): number => missed;
    const steps = Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
    let worst: UpdateCell[] = [];
    let missed = 0;
    for (const { row, column } of [...this.cells.values()].filter((cell) => cell.missed > 0)) {
      const near = steps.flatMap((north) =>
        steps.flatMap((east) => this.cells.get((row + north) * COLUMNS + column + east) ?? []),
      );
      const missedNear = sumOf(near, missedOf);
      if (missedNear > missed) [worst, missed] = [near, missedNear];
    }
    if (missed === 0) return undefined;
    return {
      lat: (sumOf(worst, (cell) => cell.missed * cell.row) / missed + 0.5) * this.degrees - 90,
      lon: (sumOf(worst, (cell) => cell.missed * cell.column) / missed + 0.5) * this.degrees - 180,
      share: missed / sumOf([...this.cells.values()], missedOf),
      updateProbability: 1 - missed / sumOf(worst, ({ seconds }) => seconds),
    };
  }
}
