/** What `encode` wrote as it was told, but the user may not have meant. */

import type { JsonObject } from '../../codec/encoder.js';
import type { EncodedRecord } from '../../codec/line-encoder.js';
import { severityOf } from '../../codec/problems.js';
import { readRecord } from '../../codec/reader.js';
import { ANY_PROBLEM } from '../../codec/scan/flags.js';
import { createScanMemory, type Scanned } from '../../codec/scan/item-starts.js';
import { bulkScannerOf } from '../../codec/scan/scanner.js';
import { EVERYDAY_KEYS, valueOfKey } from '../../records/line-keys.js';
import { toJson } from '../text.js';

const ILLEGAL_RECORDS_NAMED = 3;

export class EncodeWarnings {
  illegalRecords = 0;
  /** The lines with an everyday key that says something else than their items. */
  staleLines = 0;
  private readonly staleKeys = new Set<string>();
  private readonly memory = createScanMemory();

  constructor(private readonly warn: (line: string) => void) {}

  check(line: JsonObject, number: number, { layout, bytes }: EncodedRecord): void {
    const { itemStarts, fieldCache } = this.memory;
    if (
      bulkScannerOf(layout)(bytes, 0, bytes.length, itemStarts) & ANY_PROBLEM &&
      this.illegalRecords++ < ILLEGAL_RECORDS_NAMED
    ) {
      const problem = readRecord(layout, bytes, 0, bytes.length).problems.find(
        ({ code }) => severityOf(code) !== 'notice',
      );
      this.warn(`line ${number}: written, but not legal: ${problem?.message}`);
    }
    this.checkKeys(line, number, { layout, bytes, start: 0, itemStarts, fieldCache });
  }

  /** Which of the two was edited cannot be told, so each key is named once. */
  private checkKeys(line: JsonObject, number: number, written: Scanned): void {
    const stale = EVERYDAY_KEYS.filter(
      (key) => line[key.name] !== undefined && line[key.name] !== valueOfKey(key, written),
    );
    if (stale.length > 0) this.staleLines++;
    for (const key of stale) {
      if (this.staleKeys.has(key.name)) continue;
      this.staleKeys.add(key.name);
      const [given, kept] = [line[key.name], valueOfKey(key, written)].map((value) =>
        value === undefined ? 'none' : toJson(value).slice(0, 40),
      );
      this.warn(
        `line ${number}: "${key.name}" is ${given} and the items give ${kept}; it is ignored, as only "items" are encoded`,
      );
    }
  }
}
