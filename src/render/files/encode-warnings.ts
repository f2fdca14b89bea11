/** What `encode` wrote as it was told, but the user may not have meant. */

import type { JsonObject } from '../../codec/encoder.js';
import type { EncodedRecord } from '../../codec/line-encoder.js';
import { VIEW_KEYS } from '../../codec/line-keys.js';
import { severityOf } from '../../codec/problems.js';
import { readRecord } from '../../codec/reader.js';
import { ANY_PROBLEM } from '../../codec/scan/flags.js';
import { createItemStarts } from '../../codec/scan/item-starts.js';
import { bulkScannerOf } from '../../codec/scan/scanner.js';
import { type EverydayKeys, everydayKeys } from '../../records/line.js';
import { toJson } from '../text.js';

const ILLEGAL_RECORDS_NAMED = 3;

type ViewKey = (typeof VIEW_KEYS)[number];

export class EncodeWarnings {
  illegalRecords = 0;
  /** The lines with an everyday key that says something else than their items. */
  staleLines = 0;
  private readonly staleKeys = new Set<ViewKey>();
  private readonly itemStarts = createItemStarts();

  constructor(private readonly warn: (line: string) => void) {}

  check(line: JsonObject, number: number, { layout, bytes }: EncodedRecord): void {
    const { itemStarts } = this;
    if (
      bulkScannerOf(layout)(bytes, 0, bytes.length, itemStarts) & ANY_PROBLEM &&
      this.illegalRecords++ < ILLEGAL_RECORDS_NAMED
    ) {
      const problem = readRecord(layout, bytes, 0, bytes.length).problems.find(
        ({ code }) => severityOf(code) !== 'notice',
      );
      this.warn(`line ${number}: written, but not legal: ${problem?.message}`);
    }
    if (VIEW_KEYS.some((key) => line[key] !== undefined))
      this.checkKeys(line, number, everydayKeys({ layout, bytes, start: 0, itemStarts }));
  }

  /** Which of the two was edited cannot be told, so each key is named once. */
  private checkKeys(line: JsonObject, number: number, written: EverydayKeys): void {
    const stale = VIEW_KEYS.filter((key) => line[key] !== undefined && line[key] !== written[key]);
    if (stale.length > 0) this.staleLines++;
    for (const key of stale) {
      if (this.staleKeys.has(key)) continue;
      this.staleKeys.add(key);
      const [given, kept] = [line[key], written[key]].map((value) =>
        value === undefined ? 'none' : toJson(value).slice(0, 40),
      );
      this.warn(
        `line ${number}: "${key}" is ${given} and the items give ${kept}; it is ignored, as only "items" are encoded`,
      );
    }
  }
}
