import { duration, groupDigits } from '../../base/wording.js';
import { writeToStandardError } from './terminal.js';

const QUIET_MS = 500;
const REDRAW_MS = 200;
const CLEAR_LINE = '\r\x1b[K';

function megabytes(bytes: number): string {
  return `${groupDigits(bytes / 1e6)} MB`;
}

/** One line on standard error that is redrawn. A short run shows none. */
export class Progress {
  private readonly started = Date.now();
  private nextDraw = this.started + QUIET_MS;
  private isShown = false;

  /** `totalBytes` is NaN if it is not known. */
  update(bytes: number, totalBytes: number, records: number): void {
    const now = Date.now();
    if (now < this.nextDraw) return;
    this.nextDraw = now + REDRAW_MS;
    const seconds = (now - this.started) / 1000;
    const share = Math.min(1, bytes / totalBytes);
    const read =
      share > 0 ? `${megabytes(bytes)} of ${megabytes(totalBytes)} (${Math.floor(100 * share)}%)` : megabytes(bytes);
    const left = share > 0 ? `, ${duration(Math.ceil(seconds / share - seconds))} left` : '';
    writeToStandardError(`${CLEAR_LINE}${read}, ${groupDigits(records / seconds)} records/s${left}`);
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) writeToStandardError(CLEAR_LINE);
    this.isShown = false;
  }
}
