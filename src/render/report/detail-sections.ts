/** The lower part of the report: problems, what each source sends, and the bytes. */

import { printable } from '../../base/printable.js';
import { groupDigits, percent, plural } from '../../base/wording.js';
import { type Edition, layoutOf } from '../../codec/editions.js';
import { PROBLEMS } from '../../codec/problems.js';
import { NO_SOURCE, pathsOf, sourceName } from '../../codec/structure.js';
import { type Example, examplePlace } from '../../measure/example.js';
import type { ProblemGroup } from '../../measure/problem-log.js';
import { adviceText, targetsText, underlined } from '../problem-report.js';
import { overviewFacts, sourceFacts } from '../stats/facts.js';
import type { SourceJson, StatsJson } from '../stats/json.js';
import type { Paint } from '../text.js';
import { itemHeading } from '../views/describe.js';
import { type Content, factList, Html, html, leftOut } from './html.js';
import { SOURCES_SHOWN } from './verdict-sections.js';

const GROUPS_SHOWN = 100;

function problemHeading({ code, severity, source, count }: ProblemGroup): Html {
  return html`<h3><span class="badge">${severity}</span> <code>${code}</code> × ${groupDigits(count)}${source !== NO_SOURCE && html` <span class="note">source ${sourceName(source)}</span>`}</h3>`;
}

/** `allErrors` counts those too that a filter on targets has left out. */
export function problemsSection(
  groups: readonly ProblemGroup[],
  { records, incomplete }: StatsJson,
  allErrors: number,
): Html {
  const hidden = groups.reduce((rest, { severity, count }) => rest - (severity === 'error' ? count : 0), allErrors);
  const cards = groups.slice(0, GROUPS_SHOWN).map((group) => {
    const targets = targetsText(group);
    return html`<div class="card whole problem ${group.severity}">${problemHeading(group)}
<p>${PROBLEMS[group.code].summary} ${adviceText(group)}</p>${targets !== undefined && html`<p>${targets}</p>`}</div>`;
  });
  const none =
    records === 0
      ? 'No record was selected, so nothing was checked.'
      : hidden > 0
        ? 'None in the selected records.'
        : `None found${incomplete ? ' in what was read' : ''}.`;
  return html`<section id="problems"><h2>Problems</h2>${groups.length === 0 && html`<p class="card">${none}</p>`}${cards}
${hidden > 0 && html`<p class="note">The filters leave out ${plural(hidden, 'error')} here. The checks count them.</p>`}${leftOut(groups.length, GROUPS_SHOWN, 'group')}</section>`;
}

function sourceCard(source: SourceJson): Html {
  const layouts = source.editions.map(({ edition }) => layoutOf(edition as Edition));
  const bar = ([item, count]: [string, number]): Html => {
    const layout = layouts.find((candidate) => pathsOf(candidate).has(item)) ?? layouts[0];
    return html`<li style="--share:${Math.round((100 * count) / source.records)}%"><span>${itemHeading(layout, item)}</span>${percent(count, source.records)}</li>`;
  };
  return html`<div class="card whole"><h3>Source ${source.source}</h3>${factList(sourceFacts(source))}</div>
<div class="card whole"><h3>Items that source ${source.source} sends</h3><ul class="items">${Object.entries(source.items).map(bar)}</ul></div>`;
}

export function recordingSection(stats: StatsJson): Html {
  const sources = stats.sources.toSorted((a, b) => b.records - a.records);
  return html`<section id="sources"><h2>The recording</h2><div class="card whole">${factList(overviewFacts(stats))}</div>
${sources.slice(0, SOURCES_SHOWN).map(sourceCard)}${leftOut(sources.length, SOURCES_SHOWN, 'source')}</section>`;
}

export function bytesSection(all: readonly ProblemGroup[]): Content {
  const groups = all.slice(0, GROUPS_SHOWN).filter(({ severity }) => severity !== 'notice');
  // The rows hold only digits and marks of our own.
  const wrapIn =
    (tag: string): Paint =>
    (text) =>
      `<${tag}>${text}</${tag}>`;
  const shown = (
    example: Example,
  ): Html => html`<div class="whole"><p><span class="note">${examplePlace(example)}</span><br>${printable(example.message)}</p>
<pre>${new Html(underlined(example, wrapIn('mark'), wrapIn('i')).join('\n'))}</pre></div>`;
  const cards = groups.map(
    (group) =>
      html`<div class="card problem ${group.severity}">${problemHeading(group)}${group.examples.map(shown)}</div>`,
  );
  return groups.length > 0 && html`<section id="bytes"><h2>The bytes of the first cases</h2>${cards}</section>`;
}
