/** The keys that take the list's cursor to a problem or a place. */

import type { ProblemGroup } from '../../measure/problem-log.js';
import type { Entry } from '../store/entry.js';
import type { Browser } from './browser.js';
import { type Destination, destinationOf, findFirst, holding } from './destinations.js';
import type { Objection } from './prompt.js';
import { byProblem } from './selectors.js';

/** "There is none" must not sound like an all-clear over what has not been looked at. */
export function scopeOf({ list: { listing }, host: { input } }: Browser, isInListing: boolean): string {
  const isSelection = isInListing && listing.selector !== undefined;
  if (!input.isDone || (isSelection && !listing.isUpToDate))
    return ` in what has been ${isSelection ? 'selected' : 'read'} so far`;
  if (isSelection) return ' in the selection';
  if (input.isFiltered) return ' in what the filters let through';
  return input.isWhole ? '' : ' in what was read; i says what was not';
}

/** Goes to the next error or warning, or with -1 to the one before. */
export function toProblem(browser: Browser, direction: number): void {
  const { store, list } = browser;
  const beyond = (index: number): number | undefined =>
    direction > 0 ? store.faulty.next(index + 1) : store.faulty.previous(index - 1);
  let index = list.cursor === undefined ? undefined : beyond(list.cursor);
  while (index !== undefined && !list.listing.has(index)) {
    const listed = direction > 0 ? list.listing.next(index) : list.listing.previous(index);
    index = listed === undefined ? undefined : beyond(listed - direction);
  }
  if (index === undefined) {
    browser.say(`There is no ${direction > 0 ? 'later' : 'earlier'} error or warning${scopeOf(browser, true)}.`);
    return;
  }
  list.jump(index);
  browser.tree.toStart();
}

export function askForDestination(browser: Browser): void {
  const { store, list } = browser;
  const take = (text: string): Objection | undefined => {
    if (text.trim() === '') return undefined;
    if (store.length === 0) return { message: 'Nothing has been read yet.' };
    const destination = destinationOf(text, store, store.get(list.cursor ?? 0));
    if ('message' in destination) return destination;
    browser.start(goTo(browser, destination));
    return undefined;
  };
  const hint = 'packet 3441, offset @414, 13:20:05, or an ISO time';
  browser.ask({ label: 'Go to: ', hint, history: browser.histories.destinations, take });
}

export function toFirstOfGroup(browser: Browser, { code, source, examples: [example] }: ProblemGroup): void {
  const ofGroup = byProblem(code, source);
  const near = example && holding(example.ownOffset, example.file);
  const attempts = [...(near ? [{ accepts: ofGroup.accepts, mayBeOn: near.mayBeOn }] : []), ofGroup, byProblem(code)];
  const showProblem = (): void => {
    browser.refresh();
    browser.tree.selectProblem(code);
  };
  browser.start(goTo(browser, { attempts, isInListing: false, missing: `no entry with ${code}` }, showProblem));
}

/** A later search, or a key that clears `browser.search`, ends this one. */
async function goTo(browser: Browser, destination: Destination, onArrival?: () => void): Promise<void> {
  const { store, list } = browser;
  const { attempts, isInListing, missing } = destination;
  const search = { text: 'Searching; any key gives up.' };
  const isWanted = (): boolean => browser.search === search;
  browser.search = search;
  for (const { accepts, mayBeOn, remark } of attempts) {
    const isIt = (entry: Entry): boolean => accepts(entry) && (!isInListing || list.listing.admits(entry));
    const index = await findFirst(store, { accepts: isIt, mayBeOn }, isWanted);
    if (!isWanted()) return;
    if (index === undefined) continue;
    browser.search = undefined;
    const isListed = list.listing.admits(store.get(index));
    if (!isListed) browser.select();
    list.jump(index);
    const remarks = [remark, !isListed && 'The selection left it out, so all entries are listed again.'];
    if (remarks.some(Boolean)) browser.say(remarks.filter(Boolean).join(' '));
    onArrival?.();
    return;
  }
  browser.search = undefined;
  browser.say(`There is ${missing}${scopeOf(browser, isInListing)}.`, 'warning');
}
