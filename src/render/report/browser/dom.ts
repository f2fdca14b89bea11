export function find<Found extends HTMLElement = HTMLElement>(selector: string): Found {
  return document.querySelector(selector) as Found;
}

/** Text only ever goes in as text, never as markup. */
export function element(tag: string, text = '', className = ''): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** One entry of a key: a patch of colour and what it stands for. */
export function keyEntry(colour: string, text: string, className = ''): HTMLElement {
  const [entry, patch] = [element('span', text), element('i', '', className)];
  patch.style.setProperty('--colour', colour);
  entry.prepend(patch);
  return entry;
}
