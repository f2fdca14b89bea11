/** What the user may have meant by a name that we do not know. Where nothing is close, nothing is offered. */

import { listed } from './wording.js';

const MOST_OFFERED = 6;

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
