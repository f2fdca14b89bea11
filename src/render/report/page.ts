/** The report as one HTML page that needs nothing else. */

import { PROBLEMS } from '../../codec/problems.js';
import { NO_SOURCE, sourceName } from '../../codec/structure.js';
import { groupDigits, plural } from '../../codec/wording.js';
import type { ProblemGroup } from '../../measure/problem-log.js';
import type { InputSummary } from '../../records/input-summary.js';
import { leftOutOfTracks } from '../files/map-printer.js';
import { adviceText, examplePlace, targetsText, underlined } from '../problem-report.js';
import { type SelectionJson, selectionText } from '../selection-text.js';
import { type Fact, overviewFacts, percent, sourceFacts, TARGET_COLUMNS } from '../stats/facts.js';
import { type SourceJson, type StatsJson, statsJson } from '../stats/json.js';
import { duration, escapeCharacter, printable } from '../text.js';
import type { ReportCollector } from './collector.js';
import { landAround, type ReadAsset } from './land.js';

const SOURCES_SHOWN = 50;
const GROUPS_SHOWN = 100;
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** Markup that is already safe. Any other string that goes into `html` is escaped. */
class Html {
  constructor(readonly source: string) {}
}

type Content = string | number | Html | false | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return content === false ? '' : String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((all, part, index) => all + sourceOf(contents[index - 1]) + part));
}

function factList(facts: readonly Fact[]): Html {
  return html`<dl>${facts.map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`;
}

function leftOut(total: number, shown: number, noun: string): Content {
  return (
    total > shown && html`<p class="note">The first ${groupDigits(shown)} of ${plural(total, noun)} are shown.</p>`
  );
}

function figures(stats: StatsJson, collector: ReportCollector): Html {
  const [errors, warnings] = (['error', 'warning'] as const).map((severity) => collector.problems.total(severity));
  const figure = (value: string, label: string, tone = ''): Html =>
    html`<li class="${tone}"><b>${value}</b>${label}</li>`;
  return html`<ul class="figures">${[
    figure(groupDigits(stats.records), 'records'),
    figure(groupDigits(stats.targets), 'targets'),
    figure(stats.timeSpan ? duration(stats.timeSpan.seconds) : 'unknown', 'time span'),
    figure(groupDigits(stats.sources.length), stats.sources.length === 1 ? 'source' : 'sources'),
    figure(groupDigits(errors), errors === 1 ? 'error' : 'errors', errors > 0 ? 'error' : 'ok'),
    figure(groupDigits(warnings), warnings === 1 ? 'warning' : 'warnings', warnings > 0 ? 'warning' : 'ok'),
  ]}</ul>`;
}

function sourceCard(source: SourceJson): Html {
  const bar = ([item, count]: [string, number]): Html =>
    html`<li style="--share:${Math.round((100 * count) / source.records)}%"><span>${item}</span>${percent(count, source.records)}</li>`;
  return html`<article class="card source"><div><h3>Source ${source.source}</h3>${factList(sourceFacts(source))}</div>
<div><h3>Items present</h3><ul class="items">${Object.entries(source.items).map(bar)}</ul></div></article>`;
}

function problemCard(group: ProblemGroup): Html {
  const { code, severity, source, count, examples } = group;
  const targets = targetsText(group);
  // The rows hold only digits and marks of our own.
  const wrapIn =
    (tag: string) =>
    (text: string): string =>
      `<${tag}>${text}</${tag}>`;
  const shown = examples.map(
    (example) => html`<p><span class="place">${examplePlace(example)}</span><br>${printable(example.message)}</p>
<pre>${new Html(underlined(example, wrapIn('mark'), wrapIn('i')).join('\n'))}</pre>`,
  );
  return html`<details class="card problem ${severity}"${severity !== 'notice' && html` open`}>
<summary><span class="badge">${severity}</span><code>${code}</code><b>× ${groupDigits(count)}</b>
<span class="note">${source !== NO_SOURCE && `source ${sourceName(source)} · `}${PROBLEMS[code].summary} ${adviceText(group)}</span></summary>${targets !== undefined && html`<p>${targets}</p>`}${shown}</details>`;
}

export function reportPage(
  collector: ReportCollector,
  inputs: readonly InputSummary[],
  selection: SelectionJson | undefined,
  readAsset: ReadAsset,
): string {
  const stats = statsJson(collector, inputs, selection, false);
  const groups = collector.problems.groups();
  const tracks = collector.pageData();
  const data = JSON.stringify({ ...tracks, land: landAround(tracks.bounds, readAsset) }).replace(/</g, escapeCharacter);
  const assets = (...specifiers: string[]): Html =>
    new Html(
      specifiers
        .map(readAsset)
        .join('\n')
        .replace(/^\/\/# sourceMappingURL.*|(?<=: )url\((images|#)[^)]*\)/gm, ''),
    );
  const title = stats.inputs.map(({ file }) => printable(file.replace(/.*[/\\](?=.)/, ''))).join(', ');
  const [offMap] = leftOutOfTracks(collector.tracks.leftOut);
  const sources = stats.sources.toSorted((a, b) => b.records - a.records);

  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}"><link rel="icon" href="data:,">
<title>CAT021 report: ${title}</title>
<style>${assets('leaflet/dist/leaflet.css', 'uplot/dist/uPlot.min.css', './report.css')}</style></head>
<body><header><div><p>ASTERIX CAT021 report</p><h1>${title}</h1>${selection !== undefined && html`<p>${selectionText(selection)}</p>`}</div>${figures(stats, collector)}</header>
<main>
<section class="explorer"><div class="card" id="map"></div>
<div class="card targets"><div class="search"><h2>Targets</h2>
<input id="search" type="search" placeholder="Address, callsign or squawk" aria-label="Search targets"><span id="matches" class="note"></span></div>
<div class="scroll"><table id="targets"><thead><tr>${TARGET_COLUMNS.map((column) => html`<th><button type="button">${column}</button></th>`)}</tr></thead>
<tbody></tbody></table></div>${leftOut(stats.targets, tracks.targets.length, 'target')}</div></section>
<section class="charts"><div class="card"><h2>Records a second</h2><div id="rate"></div></div>
<div class="card"><h2>Errors and warnings</h2><div id="problem-counts"></div></div></section>
<section id="problems"><h2>Problems</h2>${groups.length === 0 && html`<p class="card">${stats.records === 0 ? 'No record was selected, so nothing was checked.' : 'None found.'}</p>`}
${groups.slice(0, GROUPS_SHOWN).map(problemCard)}${leftOut(groups.length, GROUPS_SHOWN, 'group')}</section>
<section id="sources"><h2>Sources</h2>${sources.slice(0, SOURCES_SHOWN).map(sourceCard)}${leftOut(sources.length, SOURCES_SHOWN, 'source')}</section>
<section><h2>Recording</h2><div class="card">${factList(overviewFacts(stats))}</div></section>
</main>
<footer>Made by asterix021. Times are UTC. ${offMap !== undefined && `On the map, ${offMap}.`} Map data: Natural Earth. Drawn with Leaflet and uPlot.</footer>
<script type="application/json" id="data">${new Html(data)}</script>
<script>${assets('leaflet/dist/leaflet.js', 'uplot/dist/uPlot.iife.min.js', './report.js')}</script>
</body></html>
`.source;
}
