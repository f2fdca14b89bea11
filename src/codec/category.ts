/** What a category tells the rest of the program about itself. Each is listed in categories.ts. */

import type { Compound } from './definitions/nodes.js';
import type { Values } from './reader.js';

interface Named {
  number: number;
  title: string;
}

/** Its records are reports of targets. The edition of each source is chosen from its records. */
export interface ReportCategory extends Named {
  role: 'reports';
}

/** In its records a station reports on itself. One layout reads all its editions. */
export interface ServiceCategory extends Named {
  role: 'status';
  edition: string;
  uap: Compound['subfields'];
  /** The item that has the time of day. */
  timeItem: string;
  /** Whether its records show that the station is at work. A list of editions may come from some other system. */
  showsLife: boolean;
  /** Puts a record's items into terms that are the same in every category. */
  report(items: Values, meaningOf: Meanings): StationReport;
}

export type Category = ReportCategory | ServiceCategory;

/** Gives the words for a code of the field at `path`. */
export type Meanings = (path: string, code: number | undefined) => string;

/** The fields of one item. */
export type Numbers = Readonly<Record<string, number | undefined>>;

/** What one record says of its station. */
export interface StationReport {
  states?: StateReport[];
  counters?: CounterReport[];
  /** The editions that the station sends. */
  editions?: { category: number; edition: string }[];
  /** The period of target reports in seconds, with 0 for a data-driven service. */
  reportPeriod?: number;
  /** The service that has this period. */
  service?: string;
  position?: { lat: number; lon: number };
}

/** What a state counts as. A `remark` is worth telling, but the data can still be used. */
export type StateKind = 'fault' | 'out of operation' | 'remark' | 'normal' | 'unknown';

export interface StateReport {
  /** The station, one of its services or one of its components. */
  subject: string;
  part: 'station' | 'service' | 'component';
  /** Tells apart subjects of one name, such as the station as each of two services reports it. */
  qualifier?: string;
  /** The kind of service that the report is from, if that is not ADS-B. */
  otherService?: string;
  state: string;
  kind: StateKind;
  /** The record gives no state, so `normal` is only what its silence suggests. */
  isImplied?: boolean;
  /** In seconds, if the record declares how often it comes; else NaN. */
  period: number;
}

export interface CounterReport {
  subject: string;
  type: number;
  title: string;
  since: 'midnight' | 'last report';
  count: number;
}
