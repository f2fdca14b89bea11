/** What a service record says of its station, in terms that are the same in CAT023 and CAT025. */

import { meaningAt, STATUS_CATEGORY, SYSTEM_CATEGORY } from '../codec/services.js';
import { categoryName } from '../codec/structure.js';
import type { ServiceFinding } from './services.js';

export interface StateReport {
  /** The station, one of its services or one of its components. */
  subject: string;
  state: string;
  /** NOGO, an overload, an invalid time source, or a failed or degraded service. */
  isFault: boolean;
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

type Numbers = Readonly<Record<string, number | undefined>>;

const STATION_FAULTS = {
  NOGO: 'NOGO',
  ODP: 'processor overloaded',
  OXT: 'ground link overloaded',
  TSV: 'time source invalid',
};
const FAULTY_STATES = [...Object.values(STATION_FAULTS), 'failed', 'degraded'];

function stateReport(subject: string, words: readonly (string | false)[], period = Number.NaN): StateReport {
  const states = [...new Set(words.filter((word) => word !== false))];
  const isFault = states.some((state) => FAULTY_STATES.includes(state));
  return { subject, state: states.join(', ') || 'normal', isFault, period: period || Number.NaN };
}

function serviceName({ items }: ServiceFinding): string {
  const number = typeof items.I015 === 'object' ? (items.I015 as Numbers).SID : items.I015;
  return number === undefined ? 'service' : `service ${number}`;
}

export function statesOf(service: ServiceFinding): StateReport[] {
  const { category } = service.layout;
  return category === STATUS_CATEGORY
    ? statesOfCat023(service)
    : category === SYSTEM_CATEGORY
      ? statesOfCat025(service)
      : [];
}

function statesOfCat023(service: ServiceFinding): StateReport[] {
  const { I100: station, I101: configuration, I110: status } = service.items as Record<string, Numbers | undefined>;
  const reports: StateReport[] = [];
  if (station) {
    const faults = Object.entries(STATION_FAULTS).map(([bit, words]) => station[bit] === 1 && words);
    reports.push(stateReport('station', [...faults, station.SPO === 1 && 'spoofing suspected'], station.GSSP));
  }
  if (status)
    reports.push(
      stateReport(
        serviceName(service),
        [meaningAt(service.layout, 'I110.STAT', Number(status.STAT))],
        configuration?.SSRP,
      ),
    );
  return reports;
}

function statesOfCat025(service: ServiceFinding): StateReport[] {
  const { layout, items } = service;
  /** Code 0 of each of these fields is the normal one. */
  const unusual = (path: string, code: number | undefined): string | false =>
    Boolean(code) && meaningAt(layout, path, Number(code));
  const status = items.I100 as Numbers | undefined;
  const errors = ((items.I105 ?? []) as number[]).map((code) => unusual('I105.CODE', code));
  const modes = ['OPS', 'SSTAT', 'SYSTAT', 'SESTAT'].map((name) => unusual(`I100.${name}`, status?.[name]));
  const subject = items.I015 === undefined ? 'system' : `system, ${serviceName(service)}`;
  const components = ((items.I120 ?? []) as Numbers[]).map(({ CID, ERRC, CS }) => ({
    ...stateReport(`component ${CID}`, [unusual('I120.CS', CS), unusual('I120.ERRC', ERRC)]),
    // A spare may have taken over. The state of the service tells.
    isFault: false,
  }));
  const isStatus = status !== undefined || errors.length > 0;
  return [
    ...(isStatus ? [stateReport(subject, [status?.NOGO === 1 && 'NOGO', ...modes, ...errors])] : []),
    ...components,
  ];
}

export function countersOf(service: ServiceFinding): CounterReport[] {
  const { layout, items } = service;
  const item = { [STATUS_CATEGORY]: 'I120', [SYSTEM_CATEGORY]: 'I140' }[layout.category];
  return ((items[item] ?? []) as Numbers[]).map(({ TYPE: type = 0, REF, CV, COUNT }) => ({
    subject: serviceName(service),
    type,
    title: meaningAt(layout, `${item}.TYPE`, type),
    since: REF === 1 ? 'last report' : 'midnight',
    count: CV ?? COUNT ?? 0,
  }));
}

/** The period of target reports that the record declares, with 0 for a data-driven service; else NaN. */
export function reportPeriodOf({ items, layout }: ServiceFinding): number {
  return layout.category === STATUS_CATEGORY ? Number((items.I101 as Numbers | undefined)?.RP) : Number.NaN;
}

/** Such as `CAT021 2.1`, for each category that a record of CAT247 lists. */
export function editionsOf({ items }: ServiceFinding): string[] {
  return ((items.I550 ?? []) as Numbers[]).map(({ CAT, MAIN, SUB }) => `${categoryName(Number(CAT))} ${MAIN}.${SUB}`);
}
