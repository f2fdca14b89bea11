import type { InputSummary } from '../records/input-summary.js';

/** Gives one summary for all the files of a directory, and leaves the others as they are. */
export function byDirectory(summaries: readonly InputSummary[]): InputSummary[] {
  const merged: InputSummary[] = [];
  for (const summary of summaries) {
    const { directory, name, notes } = summary;
    const last = merged.at(-1);
    const asDirectory = {
      ...summary,
      name: directory ?? name,
      files: 1,
      notes: notes.map((note) => `${name}: ${note}`),
    };
    if (directory === undefined) merged.push(summary);
    else if (last?.directory === directory) merged[merged.length - 1] = merge(last, asDirectory);
    else merged.push(asDirectory);
  }
  return merged;
}

const MAX_NOTES = 32;

/** Adds up the numbers that two objects of one shape have, and keeps the rest of the first. */
function added<Shape extends object>(first: Shape, second: Shape): Shape {
  const sums = Object.entries(first).map(([key, value]) => [
    key,
    typeof value === 'number' ? value + Number(second[key as keyof Shape]) : value,
  ]);
  return Object.fromEntries(sums);
}

function joined<Key, Value>(
  first: Map<Key, Value>,
  second: Map<Key, Value>,
  add: (a: Value, b: Value) => Value,
): Map<Key, Value> {
  const all = new Map(first);
  for (const [key, value] of second) all.set(key, all.has(key) ? add(all.get(key) as Value, value) : value);
  return all;
}

function merge(first: InputSummary, second: InputSummary): InputSummary {
  // Of a text file, the account has the bytes that it spells. Beside one, it must have those of the others too.
  const textOf = ({ text, bytes }: InputSummary): NonNullable<InputSummary['text']> =>
    text ?? { lines: 0, dataLines: 0, damagedLines: 0, bytes };
  const flows = new Map(
    [...first.asterixFlows, ...second.asterixFlows].map((flow) => [Object.values(flow).join(), flow]),
  );
  return {
    ...added(first, second),
    format: [...new Set([...first.format.split(', '), second.format])].filter(Boolean).join(', '),
    // A flow goes on from file to file. Those that are not ASTERIX are not told apart, and count in each.
    flows: first.flows + second.flows - (first.asterixFlows.length + second.asterixFlows.length - flows.size),
    asterixFlows: [...flows.values()],
    text: first.text || second.text ? added(textOf(first), textOf(second)) : undefined,
    payloadBytes: added(first.payloadBytes, second.payloadBytes),
    blocks: joined(first.blocks, second.blocks, (a, b) => a + b),
    skipped: joined(first.skipped, second.skipped, added),
    notes: [...first.notes, ...second.notes].slice(0, MAX_NOTES),
  };
}
