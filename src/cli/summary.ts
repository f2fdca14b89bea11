/** The lines that tell what a run found. */
import type { InputSummary } from '../analysis/analyser.js';
import { groupDigits, plural } from '../codec/problems.js';
import { CATEGORY } from '../codec/structure.js';
import { categoryName, listed } from '../render/text.js';
import type { Gate } from './gate.js';

function otherCategories(inputs: readonly InputSummary[]): string | undefined {
  const others = inputs.flatMap(({ blocks }) => [...blocks]).filter(([category]) => category !== CATEGORY);
  const names = [...new Set(others.map(([category]) => categoryName(category)))].sort();
  const count = others.reduce((sum, [, blocks]) => sum + blocks, 0);
  return count > 0 ? `${plural(count, 'block')} of ${listed(names)}` : undefined;
}

export function skippedPackets({ skipped }: InputSummary): string[] {
  return [...skipped].map(([reason, count]) => `${plural(count, 'packet')} ${reason}`);
}

/** What an input without CAT021 holds instead. */
export function nothingFound(input: InputSummary): string {
  const { format, bytes, packets, flows } = input;
  const others = otherCategories([input]);
  if (others) return `${others}, none of CAT021${packets > 0 ? `, in ${plural(packets, 'packet')}` : ''}`;
  if (format === 'udp') return packets > 0 ? `no ASTERIX in ${plural(packets, 'packet')}` : 'no datagram came';
  if (bytes === 0) return 'the input is empty';
  if (packets > 0 || format.startsWith('pcap')) {
    const hint = flows > 0 ? ['--port or --host forces a flow to be decoded'] : [];
    return [`no ASTERIX in ${plural(packets, 'packet')}`, ...skippedPackets(input), ...hint].join('; ');
  }
  if (format.startsWith('hex')) return `no ASTERIX in ${plural(bytes, 'byte')} of text`;
  return `no ASTERIX in ${plural(bytes, 'byte')}${format.startsWith('raw') ? ' of no known format' : `, read as ${format}`}`;
}

export function summaryLine(gate: Gate, inputs: readonly InputSummary[], tallies: string | undefined): string {
  const editions = [...gate.layouts].map(({ edition }) => edition).sort();
  const sum = (count: (input: InputSummary) => number): number =>
    inputs.reduce((total, input) => total + count(input), 0);
  // After the limit, the totals would count what was only read ahead.
  const isComplete = !gate.isFull;
  const selected =
    gate.isSelective && isComplete
      ? `${groupDigits(gate.records)} of ${plural(
          sum(({ records }) => records),
          'record',
        )}`
      : plural(gate.records, 'record');
  const packets = isComplete ? sum((input) => input.packets) : 0;
  const others = isComplete && otherCategories(inputs);
  return [
    selected,
    editions.length > 0 && ` (edition${editions.length > 1 ? 's' : ''} ${listed(editions)})`,
    packets > 0 && ` in ${plural(packets, 'packet')}`,
    `: ${tallies ?? gate.tallies()}`,
    others && `; skipped ${others}`,
    gate.dropped > 0 && `; dropped ${plural(gate.dropped, 'record')} that the reader of the output was too slow for`,
    !isComplete && '; stopped at --limit',
  ]
    .filter(Boolean)
    .join('');
}
