/** One fault as JSON, with its sentence and the command that shows its records. */

import { has } from '../../base/numbers.js';
import { listed, plural } from '../../base/wording.js';
import { NO_SOURCE, sourceName } from '../../codec/structure.js';
import { ENTRIES_SHOWN } from '../../measure/assess/details.js';
import type { Headline } from '../../measure/assess/headlines.js';
import { endOf, type Incident, type IncidentJson, incidentJson } from '../../measure/assess/incident.js';
import { clockTime, timeOfDayOf } from '../../records/time-text.js';
import type { ReadingWords } from '../problem-report.js';

/** The records shown reach this far beyond the fault, so that its start and its end can be seen. */
const MARGIN_SECONDS = 15;
/** A range of times of day cannot be longer. */
const LONGEST_RANGE_SECONDS = 23 * 3600;

export interface HeadlineJson extends IncidentJson {
  source: string;
  /** The checks that found it. */
  checks: string[];
  /** How often it came. The times are those of the longest. */
  count: number;
  /** Left out if the input cannot be read again. */
  command?: string;
}

export function headlineJson(
  { incidents, checks }: Headline,
  source: number,
  reading: ReadingWords | undefined,
): HeadlineJson {
  const [longest, ...others] = incidents;
  const json = incidentJson(longest);
  const starts = others
    .filter(({ from }) => has(from))
    .sort((a, b) => a.from - b.from)
    .slice(0, ENTRIES_SHOWN)
    .map(({ from }) => clock(from));
  const rest = others.length > starts.length ? [plural(others.length - starts.length, 'more time')] : [];
  const more = starts.length > 0 ? ` It also happened at ${listed([...starts, ...rest])}.` : '';
  return {
    source: sourceName(source),
    checks: [...checks],
    ...json,
    message: json.message + more,
    count: incidents.length,
    command: reading && commandFor(longest, source, reading),
  };
}

function commandFor(incident: Incident, source: number, reading: ReadingWords): string {
  const { from, seconds, command = 'decode', options } = incident;
  const hasRange = has(from) && seconds < LONGEST_RANGE_SECONDS;
  const words = [
    command,
    reading.allInputs,
    ...reading.options,
    source !== NO_SOURCE && command === 'decode' && `--source ${sourceName(source)}`,
    hasRange && `--from ${clock(from - MARGIN_SECONDS)} --to ${clock(endOf(incident) + MARGIN_SECONDS)}`,
    options,
  ];
  return `asterix021 ${words.filter(Boolean).join(' ')}`;
}

function clock(time: number): string {
  return clockTime(Math.floor(timeOfDayOf(time)), 0);
}
