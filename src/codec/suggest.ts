/** What the user may have meant by a name that we do not know. Where nothing is close, nothing is offered. */

import { normalisePath, titlesByPath } from './structure.js';
import { listed } from './wording.js';

const MOST_OFFERED = 6;
/** Words that people use for an item, and that its title lacks. */
const OTHER_WORDS: Readonly<Record<string, string>> = {
  I080: 'ICAO hex',
  I090: 'accuracy integrity',
  I140: 'altitude GNSS',
  I145: 'altitude barometric height FL',
  I170: 'identification flight',
  I160: 'velocity',
};

/** The known names that are a slip of the hand away, the closest first. */
export function nearest(name: string, known: readonly string[]): string[] {
  const wanted = name.toLowerCase().slice(0, 40);
  const allowed = wanted.length < 3 ? 0 : wanted.length < 8 ? 1.25 : 2;
  const cost = (lower: string): number => {
    // Swapped letters are a likelier slip than their distance of two suggests.
    const distance = editDistance(wanted, lower) - (sorted(wanted) === sorted(lower) ? 1.25 : 0);
    const isPart = wanted.length > 2 && (lower.includes(wanted) || (lower.length > 2 && isLengthened(lower)));
    return isPart ? Math.min(distance, allowed) : distance;
  };
  const isLengthened = (lower: string): boolean => wanted.startsWith(lower) && /^[a-z]+$/.test(wanted);
  const costs = known.map((candidate) => cost(candidate.toLowerCase()));
  const least = Math.min(allowed, ...costs);
  return known.filter((_, index) => costs[index] <= least);
}

/** Items and fields whose title has these words, or else whose name is near. Each comes with its title. */
export function similarPaths(name: string): string[] {
  const titles = titlesByPath();
  const paths = [...titles.keys()];
  const words = name.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const hasWords = (path: string): boolean => {
    const own = `${titles.get(path)} ${OTHER_WORDS[path] ?? ''}`.toLowerCase().split(/[^a-z0-9]+/);
    return words.every((word) => own.some((other) => other === word || (word.length > 3 && other.startsWith(word))));
  };
  const ownName = (path: string): string => path.slice(path.lastIndexOf('.') + 1);
  const nearNames = (): string[] => {
    const spelt = normalisePath(name);
    if (/^I\d|\./.test(spelt)) return nearest(spelt, paths);
    // Among so many names of two or three letters, one is always near.
    const names = nearest(
      name,
      paths.map(ownName).filter((own) => own.length > 3 && !/^I\d/.test(own)),
    );
    return paths.filter((path) => names.includes(ownName(path)));
  };
  const titled = words.join('').length > 1 ? paths.filter(hasWords) : [];
  return (titled.length > 0 ? titled : nearNames())
    .sort((a, b) => a.split('.').length - b.split('.').length)
    .map((path) => `${path} (${titles.get(path)})`);
}

/** A sentence with a space in front, or nothing. */
export function didYouMean(offers: readonly string[]): string {
  return offers.length > 0 ? ` Did you mean ${listed(offers.slice(0, MOST_OFFERED), 'or')}?` : '';
}

function sorted(text: string): string {
  return [...text].sort().join('');
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let line = 1; line <= from.length; line++) {
    const next = [line];
    for (let column = 1; column <= to.length; column++) {
      next.push(
        Math.min(row[column] + 1, next[column - 1] + 1, row[column - 1] + (from[line - 1] === to[column - 1] ? 0 : 1)),
      );
    }
    row = next;
  }
  return row[to.length];
}
