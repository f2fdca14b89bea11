/** Builds markup in which text stays text. */

import { groupDigits, plural } from '../../base/wording.js';
import type { Fact } from '../stats/facts.js';

/** Markup that is already safe. Any other string that goes into `html` is escaped. */
export class Html {
  constructor(readonly source: string) {}
}

export type Content = string | number | Html | false | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return content === false ? '' : String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((all, part, index) => all + sourceOf(contents[index - 1]) + part));
}

export function factList(facts: readonly Fact[]): Html {
  return html`<dl>${facts.map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`;
}

export function leftOut(total: number, shown: number, noun: string): Content {
  return (
    total > shown && html`<p class="note">The first ${groupDigits(shown)} of ${plural(total, noun)} are shown.</p>`
  );
}
