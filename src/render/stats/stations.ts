/** What each station says of itself, as plain data and in words. */

import { groupDigits } from '../../base/wording.js';
import { categoryName, sourceName } from '../../codec/structure.js';
import type { StationStatus } from '../../measure/station-status.js';
import { type SpanJson, spanJson } from '../../measure/time-json.js';
import { type Fact, known, spanText } from './facts.js';

export interface StationJson {
  source: string;
  /** By category. */
  records: Record<string, number>;
  unreadable: number;
  states: { subject: string; state: string; isFault: boolean; timeSpan?: SpanJson }[];
  statesLeftOut?: number;
  counters: { subject: string; type: number; title: string; since: string; latest: number; total?: number }[];
  declaredEditions?: string[];
  position?: { lat: number; lon: number };
}

/** In words. The JSON has them all. */
const LINES_SHOWN = 20;

export function stationJson(id: number, station: StationStatus): StationJson {
  return {
    source: sourceName(id),
    records: Object.fromEntries([...station.records].map(([category, count]) => [categoryName(category), count])),
    unreadable: station.unreadable,
    states: station.periods.map(({ from, to, ...state }) => ({
      ...state,
      timeSpan: spanJson({ first: from, last: to }),
    })),
    statesLeftOut: station.periodsLeftOut || undefined,
    counters: [...station.counters.values()].map(({ count, total, ...counter }) => ({
      ...counter,
      latest: count,
      total: counter.since === 'midnight' ? undefined : total,
    })),
    declaredEditions: station.editions.length > 0 ? station.editions : undefined,
    position: station.position,
  };
}

export function stationFacts(station: StationJson): Fact[] {
  const { records, unreadable, states, statesLeftOut = 0, counters, declaredEditions, position } = station;
  const counts = Object.entries(records).map(([name, count]) => `${groupDigits(count)} of ${name}`);
  const changes = states.map(
    ({ subject, state, timeSpan }) => `${subject}: ${state}${timeSpan ? `, ${spanText(timeSpan)}` : ''}`,
  );
  const counted = counters.map(
    ({ subject, title, latest, total }) =>
      `${subject}: ${groupDigits(total ?? latest)} ${title} ${total === undefined ? 'since midnight' : 'over all reports'}`,
  );
  return known([
    ['Records', `${counts.join(', ')}${unreadable > 0 ? `; ${groupDigits(unreadable)} not readable` : ''}`],
    ['States', firstLines(changes, statesLeftOut)],
    ['Counters', firstLines(counted)],
    ['Declares', declaredEditions?.join(', ')],
    ['Position', position && `${position.lat.toFixed(5)}, ${position.lon.toFixed(5)}`],
  ]);
}

function firstLines(lines: readonly string[], leftOut = 0): string {
  const more = Math.max(0, lines.length - LINES_SHOWN) + leftOut;
  return [...lines.slice(0, LINES_SHOWN), ...(more > 0 ? [`and ${groupDigits(more)} more`] : [])].join('\n');
}
