/** What one station says of itself over time. */

import { either, has } from '../base/numbers.js';
import type { CounterReport, StateReport } from '../codec/category.js';
import type { ServiceLayout } from '../codec/services.js';
import { categoryName } from '../codec/structure.js';
import type { RecordFinding } from '../records/findings.js';
import { stationReportOf } from '../records/services.js';

/** Past these, further changes of state are only counted, and further subjects and counters are left out. */
const MAX_PERIODS = 1000;
const MAX_SUBJECTS = 256;
/** A declared period is believed at once. One that is measured takes this many intervals. */
const INTERVALS_FOR_PERIOD = 3;

export interface StatePeriod extends Omit<StateReport, 'period'> {
  from: number;
  /** When the next state began; for the last, its latest report. */
  to: number;
}

export interface Counter extends CounterReport {
  /** The sum, for a counter that starts afresh with each report. */
  total: number;
}

interface Subject {
  current: StatePeriod;
  declaredPeriod: number;
  intervals: number[];
}

export class StationStatus {
  /** By category. */
  readonly records = new Map<number, number>();
  unreadable = 0;
  readonly periods: StatePeriod[] = [];
  periodsLeftOut = 0;
  readonly counters = new Map<string, Counter>();
  editions: string[] = [];
  position: { lat: number; lon: number } | undefined;
  private readonly subjects = new Map<string, Subject>();

  /** How often the station shows that it is alive, in seconds: the shortest period of any subject. NaN if unknown. */
  get statusPeriod(): number {
    const periods = [...this.subjects.values()].map(({ declaredPeriod, intervals }) =>
      either(
        declaredPeriod,
        intervals.length < INTERVALS_FOR_PERIOD
          ? Number.NaN
          : intervals.toSorted((a, b) => a - b)[intervals.length >> 1],
      ),
    );
    return periods.some(has) ? Math.min(...periods.filter(has)) : Number.NaN;
  }

  /** The faults that stand now, in words. */
  get faults(): string[] {
    return [...this.subjects.values()].flatMap(({ current }) =>
      current.isFault ? `${current.subject} ${current.state}` : [],
    );
  }

  add(record: RecordFinding<ServiceLayout>, time: number): void {
    const { category } = record.layout;
    this.records.set(category, (this.records.get(category) ?? 0) + 1);
    if (record.status !== 'ok') this.unreadable++;
    const { states = [], counters = [], editions, position } = stationReportOf(record);
    for (const state of states) this.addState(state, time);
    for (const counter of counters) this.addCounter(counter);
    if (editions) this.editions = editions.map(({ category, edition }) => `${categoryName(category)} ${edition}`);
    this.position = position ?? this.position;
  }

  private addState({ period, ...report }: StateReport, time: number): void {
    let subject = this.subjects.get(report.subject);
    // Components may be many, and must not crowd out what the verdict rests on.
    if (!subject && this.subjects.size >= MAX_SUBJECTS && report.subject.startsWith('component')) return;
    const interval = time - (subject?.current.to ?? Number.NaN);
    // The copy that a redundant LAN makes is no interval.
    if (subject && interval > 0.5 && subject.intervals.length < MAX_PERIODS) subject.intervals.push(interval);
    if (subject && !(interval < 0)) subject.current.to = time;
    if (subject?.current.state !== report.state) {
      const current = { ...report, from: time, to: time };
      subject = { declaredPeriod: Number.NaN, intervals: [], ...subject, current };
      this.subjects.set(report.subject, subject);
      if (this.periods.length < MAX_PERIODS) this.periods.push(current);
      else this.periodsLeftOut++;
    }
    subject.declaredPeriod = either(period, subject.declaredPeriod);
  }

  private addCounter(report: CounterReport): void {
    const key = `${report.subject} ${report.type} ${report.since}`;
    const earlier = this.counters.get(key);
    if (earlier || this.counters.size < MAX_SUBJECTS)
      this.counters.set(key, { ...report, total: (earlier?.total ?? 0) + report.count });
  }
}
