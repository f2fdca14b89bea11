import { groupDigits } from '../codec/problems.js';
import { grid } from './grid.js';
import { alertsText, type Fact, itemFact, levelsText, overviewFacts, sourceFacts } from './stats-facts.js';
import type { StatsJson, TargetJson } from './stats-json.js';
import { duration, type Terminal, wrap } from './text.js';

export function statsText(stats: StatsJson, terminal: Terminal): string {
  const { heading } = terminal.palette;
  const sections = [
    `${heading('Recording')}\n${factTable(overviewFacts(stats), terminal)}`,
    ...stats.sources.map(
      (source) =>
        `${heading(`Source ${source.source}`)}\n${factTable([...sourceFacts(source), itemFact(source)], terminal)}`,
    ),
  ];
  if (stats.targetList?.length) sections.push(`${heading('Targets')}\n${targetTable(stats.targetList, terminal)}`);
  return sections.join('\n');
}

/** Wrapped here, because cli-table3 would also break at no-break spaces. */
function factTable(facts: readonly Fact[], terminal: Terminal): string {
  const width = Math.max(24, terminal.columns - 7 - Math.max(...facts.map(([label]) => label.length)));
  const wrapped = (text: string): string =>
    text
      .split('\n')
      .flatMap((line) => wrap(line, width))
      .join('\n')
      .replaceAll('\u00a0', ' ');
  return grid(
    facts.map(([label, text]) => [label, wrapped(text)]),
    terminal,
    { flexible: 1 },
  );
}

function targetTable(targets: readonly TargetJson[], terminal: Terminal): string {
  const rows = targets.map((target) => [
    target.address,
    target.callsigns.join('\n'),
    target.squawks.join('\n'),
    target.timeSpan?.first.slice(0, 8) ?? '',
    target.timeSpan?.last.slice(0, 8) ?? '',
    groupDigits(target.reports),
    levelsText(target),
    duration(target.longestGapSeconds),
    alertsText(target),
  ]);
  const head = ['Address', 'Callsign', 'Squawk', 'First', 'Last', 'Reports', 'Levels', 'Longest gap', 'Alerts'];
  return grid(rows, terminal, { head, numeric: [5, 6, 7] });
}
