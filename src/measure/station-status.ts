/** What one station says of itself over time. */

import { either, has, median } from '../base/numbers.js';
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

export interface StatePeriod extends Pick<StateReport, 'subject' | 'state'> {
  /** A failed component is no fault, as a spare may have taken over. The state of the service tells. */
  isFault: boolean;
  from: number;
  /** When the next state began; for the last, its latest report. */
  to: number;
}

export interface Counter extends CounterReport {
  /** The sum, for a counter that starts afresh with each report. */
  total: number;
}

interface Subject {
  latest: StateReport;
  current: StatePeriod;
  /** It has been seen in some state other than out of operation. */
  hasOperated: boolean;
  declaredPeriod: number;
  intervals: number[];
  /** Its last report only implied that a fault had ended. */
  wasImplied?: boolean;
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
  /** Some report has given the state of the station or of an ADS-B service. */
  knowsAdsbState = false;
  /** The longest period of target reports that an ADS-B service declares now. 0 is data-driven, and NaN unknown. */
  reportPeriod = Number.NaN;
  private readonly reportPeriods = new Map<string | undefined, number>();
  private readonly subjects = new Map<string, Subject>();

  /** How often the station shows that it is alive, in seconds: the shortest period of any subject. NaN if unknown. */
  get statusPeriod(): number {
    const periods = [...this.subjects.values()].map(({ declaredPeriod, intervals }) =>
      either(declaredPeriod, intervals.length < INTERVALS_FOR_PERIOD ? Number.NaN : median(intervals)),
    );
    return periods.some(has) ? Math.min(...periods.filter(has)) : Number.NaN;
  }

  /** The states that stand now, in words: those that count against the ADS-B service, and those that are only told. */
  get standing(): { faults: string[]; remarks: string[] } {
    const [faults, remarks]: string[][] = [[], []];
    for (const subject of this.subjects.values()) {
      const { kind } = subject.latest;
      if (kind === 'normal' || kind === 'unknown') continue;
      (kind === 'remark' || this.isBesideService(subject) ? remarks : faults).push(wordsFor(subject));
    }
    return { faults, remarks };
  }

  add(record: RecordFinding<ServiceLayout>, time: number): void {
    const { category } = record.layout;
    this.records.set(category, (this.records.get(category) ?? 0) + 1);
    if (record.status !== 'ok') this.unreadable++;
    const { states = [], counters = [], editions, position, reportPeriod, service } = stationReportOf(record);
    for (const state of states) this.addState(state, time);
    for (const counter of counters) this.addCounter(counter);
    if (editions) this.editions = editions.map(({ category, edition }) => `${categoryName(category)} ${edition}`);
    this.position = position ?? this.position;
    if (reportPeriod === undefined) return;
    this.reportPeriods.set(service, reportPeriod);
    this.reportPeriod = Math.max(...this.reportPeriods.values());
  }

  /** Whether the ADS-B service can be sound, whatever the state of this subject. */
  private isBesideService(subject: Subject): boolean {
    const { part, otherService, kind } = subject.latest;
    if (part === 'component' || (part === 'service' && otherService)) return true;
    const isUnused = kind === 'out of operation' && !subject.hasOperated;
    const doesTheWork = ({ latest }: Subject): boolean =>
      latest.part === part && !latest.otherService && (otherService !== undefined || latest.kind === 'normal');
    return (isUnused || otherService !== undefined) && [...this.subjects.values()].some(doesTheWork);
  }

  private addState(report: StateReport, time: number): void {
    const { part, state, kind } = report;
    const key = `${report.subject} ${report.qualifier}`;
    let subject = this.subjects.get(key);
    // Components may be many, and must not crowd out what the verdict rests on.
    if (!subject && this.subjects.size >= MAX_SUBJECTS && part === 'component') return;
    const interval = time - (subject?.current.to ?? Number.NaN);
    // The copy that a redundant LAN makes is no interval.
    if (subject && interval > 0.5 && subject.intervals.length < MAX_PERIODS) subject.intervals.push(interval);
    if (subject && !(interval < 0)) subject.current.to = time;
    // One report may merely have left the optional items out, so it takes two in a row to end a fault.
    if (subject?.current.isFault && report.isImplied && !subject.wasImplied) {
      subject.wasImplied = true;
      return;
    }
    if (subject) subject.wasImplied = false;
    if (subject?.current.state !== state) {
      const name = subject?.current.subject ?? this.nameFor(report);
      const current = { subject: name, state, isFault: kind === 'fault' && part !== 'component', from: time, to: time };
      subject = { declaredPeriod: Number.NaN, intervals: [], hasOperated: false, ...subject, latest: report, current };
      this.subjects.set(key, subject);
      if (this.periods.length < MAX_PERIODS) this.periods.push(current);
      else this.periodsLeftOut++;
    }
    subject.declaredPeriod = either(report.period, subject.declaredPeriod);
    subject.hasOperated ||= kind !== 'out of operation';
    const isOfAdsb = part === 'station' || (part === 'service' && !report.otherService);
    this.knowsAdsbState ||= isOfAdsb && kind !== 'unknown';
  }

  /** Only a second subject of one name needs its qualifier. */
  private nameFor({ subject, qualifier }: StateReport): string {
    const isTaken = [...this.subjects.values()].some(({ latest }) => latest.subject === subject);
    return isTaken && qualifier ? `${subject} (${qualifier})` : subject;
  }

  private addCounter(report: CounterReport): void {
    const key = `${report.subject} ${report.type} ${report.since}`;
    const earlier = this.counters.get(key);
    if (earlier || this.counters.size < MAX_SUBJECTS)
      this.counters.set(key, { ...report, total: (earlier?.total ?? 0) + report.count });
  }
}

function wordsFor({ current: { subject, state }, latest: { kind, otherService } }: Subject): string {
  const name = otherService && !subject.includes(otherService) ? `${subject} (${otherService})` : subject;
  return kind === 'out of operation' ? `${name} out of operation (${state})` : `${name} ${state}`;
}
