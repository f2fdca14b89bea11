import { mkdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expandWildcards } from '../../src/cli/inputs.js';
import { blocksOf, itemsOf } from '../support/analyse.js';
import { join } from '../support/bytes.js';
import { cli } from '../support/cli.js';
import { frame, pcap } from '../support/packets.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();

test('wildcards are expanded as Windows users expect', () => {
  const [first, second] = ['a (1).pcap', 'B.PCAP', 'cxpcap'].map((name) => file(name, ''));
  expect(expandWildcards(file('*.pcap'))).toEqual([second, first]);
  expect(expandWildcards(file('a (?).pcap'))).toEqual([first]);
  expect(expandWildcards(file('*.ast'))).toEqual([file('*.ast')]);
});

describe('a directory', () => {
  const blocks = blocksOf(30, { start: Date.UTC(2026, 2, 14, 23, 59, 57) / 1000 });
  const thirds = [0, 10, 20].map((from) => blocks.slice(from, from + 10));

  test.each([
    [
      'captures',
      (part, index) =>
        pcap(
          part.map((payload) => frame(payload)),
          { times: part.map((_, step) => 1000 * index + step) },
        ),
    ],
    ['raw files', (part) => join(part)],
  ])('of %s is read in the order of time, whatever the names', (name, write) => {
    mkdirSync(file(`${name}/later`), { recursive: true });
    const paths = ['ring2', 'ring10', 'later/ring1'].map((entry, index) =>
      file(`${name}/${entry}`, write(thirds[index], index)),
    );
    file(`${name}/README`, 'Recorded at the north site.');
    file(`${name}/.hidden`, blocks[0]);

    const { lines, stderr, status } = cli(['decode', file(name)]);
    expect([status, lines.map(({ items }) => items)]).toEqual([0, itemsOf(join(blocks))]);
    expect([...new Set(lines.map((line) => line.file))]).toEqual(paths);
    expect(stderr).toContain('README: no ASTERIX');
    expect(cli(['stats', file(name), '--format', 'json']).json.inputs).toMatchObject([
      { file: file(name), files: 4, categories: { CAT021: 30 }, account: { bytes: { cat021: join(blocks).length } } },
    ]);
  });

  test('that is empty is refused', () => {
    mkdirSync(file('empty'));
    expect(cli(['decode', file('empty')])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('has no files'),
    });
  });
});
