/** The known name that is closest to a misspelt one, by edit distance. */
export function nearest(name: string, known: readonly string[]): string {
  const wanted = name.toLowerCase().slice(0, 40);
  const cost = (candidate: string): number => {
    const lower = candidate.toLowerCase();
    const isRelated =
      wanted.length > 2 && (lower.includes(wanted) || (wanted.startsWith(lower) && !wanted.includes('.')));
    // Swapped letters are a likelier slip than their distance of two suggests.
    const distance = editDistance(wanted, lower) - (sorted(wanted) === sorted(lower) ? 0.75 : 0);
    return isRelated ? Math.min(distance, 1.5 + distance / 100) : distance;
  };
  return known.reduce((best, candidate) => (cost(candidate) < cost(best) ? candidate : best));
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
