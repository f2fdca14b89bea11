import { grid } from '../grid.js';
import { type Terminal, wrap } from '../text.js';
import { type Fact, itemFact, overviewFacts, sourceFacts, TARGET_COLUMNS, targetCells } from './facts.js';
import type { StatsJson, TargetJson } from './json.js';
import { stationFacts } from './stations.js';

export function statsText(stats: StatsJson, terminal: Terminal): string {
  const { heading } = terminal.palette;
  const sections = [
    `${heading('Recording')}\n${factTable(overviewFacts(stats), terminal)}`,
    ...stats.sources.map(
      (source) =>
        `${heading(`Source ${source.source}`)}\n${factTable([...sourceFacts(source), itemFact(source)], terminal)}`,
    ),
    ...stats.stations.map(
      (station) => `${heading(`Station ${station.source} on itself`)}\n${factTable(stationFacts(station), terminal)}`,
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
  const rows = targets.map((target) => targetCells(target, '\n'));
  return grid(rows, terminal, { head: TARGET_COLUMNS, numeric: [5, 6, 7] });
}
