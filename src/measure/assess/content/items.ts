/** Items that an aircraft's reports used to carry, and no longer do. */

import type { Layout } from '../../../codec/editions.js';
import type { RecordFinding } from '../../../records/findings.js';
import type { Sighting } from '../sighting.js';
import { Symptom } from './symptom.js';
import { lowestBit, Testimony, timesFor } from './testimony.js';

/** An FSPEC is read as two words of four octets. Each octet has seven items. */
const [OCTETS_IN_WORD, ITEMS_IN_WORD] = [4, 28];
/** An item must have come for this long before it can be missed, so that its rhythm is known. */
const KNOWN_SECONDS = 15;
/** An item is lost after three times the longest pause that it has made, and four reports more. */
const [PAUSES_FOR_LOSS, REPORTS_FOR_LOSS] = [3, 4];
/** A station leaves out an item that it has not heard lately, so a shorter pause is no loss. */
const SECONDS_FOR_LOSS = 30;
/** Aircraft drop items of their own accord, at the edge of coverage or as they land. */
const SHARE_FOR_LOSS = 0.75;
/** A station may add an item about itself to whichever report comes next, so it is lost only if no report has it. */
const OF_SERVICE = ['I015', 'I016', 'I400'];
/** The items that an aircraft takes from its GNSS receiver, and the times and the accuracy of those. */
const FROM_GNSS = ['I072', 'I075', 'I076', 'I095', 'I140', 'I155', 'I157', 'I160', 'I165'];

/** What is followed of the items of one family of editions, by the word of the FSPEC. */
export interface Uap {
  symptoms: Symptom[][];
  callsignMasks: number[];
}

export function uapOf(layout: Layout): Uap {
  return {
    symptoms: [0, 1].map((word) => itemSymptoms(layout, word)),
    callsignMasks: [0, 1].map((word) => maskOfItem(layout, word, 'I170')),
  };
}

/** The presence bits of one word of the FSPEC. The first item has the highest bit. */
export function presenceOf({ bytes, start }: RecordFinding, word: number): number {
  if (word > 0 && !(bytes[start] & bytes[start + 1] & bytes[start + 2] & bytes[start + 3] & 1)) return 0;
  let bits = 0;
  for (let at = start + OCTETS_IN_WORD * word, shift = ITEMS_IN_WORD - 7; shift >= 0; at++, shift -= 7) {
    bits |= (bytes[at] >> 1) << shift;
    if (!(bytes[at] & 1)) break;
  }
  return bits;
}

/** The bit of an item in a word; 0 if it lies in the other word. */
function maskOfItem({ record }: Layout, word: number, name: string): number {
  const index = record.subfields.findIndex((item) => item?.name === name) - ITEMS_IN_WORD * word;
  return index >= 0 && index < ITEMS_IN_WORD ? 1 << (ITEMS_IN_WORD - 1 - index) : 0;
}

const vanished = (items: string): string => `the reports stopped carrying ${items}`;

function itemSymptoms({ record, family }: Layout, word: number): Symptom[] {
  // These are sent only while an advisory or an emergency lasts.
  const events = family === 0 ? ['I200'] : ['I260'];
  return record.subfields.slice(ITEMS_IN_WORD * word, ITEMS_IN_WORD * (word + 1)).flatMap((item, index) => {
    if (!item || events.includes(item.name)) return [];
    const subject = item.name.replace(/^I/, 'I021/');
    const mayBeGnss = FROM_GNSS.includes(item.name);
    const kind = {
      subject,
      says: vanished,
      share: OF_SERVICE.includes(item.name) ? 1 : SHARE_FOR_LOSS,
      lastsUntilSound: true,
      mayBeGnss,
      options: `--where 'not ${item.name}'`,
    };
    return new Symptom(kind, ITEMS_IN_WORD - 1 - index);
  });
}

/** The rhythm in which one aircraft's reports carry the items of one word. A spell is a pause of the item. */
export class ItemHistory extends Testimony {
  private reports = 0;
  private time = Number.NaN;
  /** The items of the last report, of all reports, and of the reports with no position since the last with one. */
  private present = 0;
  private ever = 0;
  private between = 0;
  /** The items that were sent in this window, and those of them that had been lost. */
  private sent = 0;
  private returned = 0;
  private readonly firstSent = timesFor(ITEMS_IN_WORD);
  /** For an item that pauses: the time and the number of the last report that had it. */
  private readonly lastSent = timesFor(ITEMS_IN_WORD);
  private readonly lastReport = timesFor(ITEMS_IN_WORD);
  /** In reports. */
  private readonly longestPause = timesFor(ITEMS_IN_WORD);

  constructor(sighting: Sighting) {
    super(sighting, ITEMS_IN_WORD);
  }

  /** Only a report with a position counts as one that lacks an item, since lost positions are another fault. */
  add(items: number, hasPosition: boolean, time: number): void {
    this.between |= items;
    if (!hasPosition) return;
    if (this.between !== this.present) this.change(this.between, time);
    this.sent |= this.between;
    this.between = 0;
    this.time = time;
    this.reports++;
  }

  /** An aircraft sends other items on the ground than in the air, so it starts afresh when it lands or takes off. */
  forget(): void {
    this.present = this.ever = this.between = this.returned = 0;
  }

  testify(): this {
    let [faulty, sound] = [this.returned, this.sent];
    for (let rest = this.ever & ~this.sent; rest; rest &= rest - 1) {
      const bit = lowestBit(rest);
      if (this.reports - this.lastReport[bit] <= this.longestPause[bit]) sound |= 1 << bit;
      else if (this.isLost(bit)) faulty |= this.markLost(bit);
    }
    this.give(faulty, sound & ~faulty, this.ever & ~faulty);
    this.sent = this.returned = 0;
    return this;
  }

  private change(items: number, time: number): void {
    for (let rest = this.present & ~items; rest; rest &= rest - 1) {
      const bit = lowestBit(rest);
      this.lastSent[bit] = this.time;
      this.lastReport[bit] = this.reports;
    }
    for (let rest = items & ~this.present; rest; rest &= rest - 1) {
      const bit = lowestBit(rest);
      const pause = this.reports - this.lastReport[bit];
      if (!(this.ever & (1 << bit))) {
        this.firstSent[bit] = time;
        this.longestPause[bit] = 0;
      } else if (this.isLost(bit)) this.returned |= this.markLost(bit);
      else if (pause > this.longestPause[bit]) this.longestPause[bit] = pause;
    }
    this.present = items;
    this.ever |= items;
  }

  private isLost(bit: number): boolean {
    return (
      this.time - this.lastSent[bit] >= SECONDS_FOR_LOSS &&
      this.reports - this.lastReport[bit] >= PAUSES_FOR_LOSS * this.longestPause[bit] + REPORTS_FOR_LOSS &&
      this.lastSent[bit] - this.firstSent[bit] >= KNOWN_SECONDS
    );
  }

  private markLost(bit: number): number {
    this.from[bit] = this.lastSent[bit];
    this.to[bit] = this.time;
    return 1 << bit;
  }
}
