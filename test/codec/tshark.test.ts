import { describe, expect, test } from 'vitest';
import { Random } from '../../samples/random.js';
import { layoutOf } from '../../src/codec/editions.js';
import { encodeBlock, encodeRecord } from '../../src/codec/encoder.js';
import { descendantsOf } from '../../src/codec/structure.js';
import { cli } from '../support/cli.js';
import { frame, pcap } from '../support/packets.js';
import { randomItems } from '../support/random-items.js';
import { findTool, scratchFolder } from '../support/tools.js';
import { compareWithTshark } from '../support/tshark.js';

const file = scratchFolder();

describe.skipIf(!findTool('tshark', 'the comparison with tshark'))('tshark', () => {
  test.each(['2.6', '2.5', '2.4', '0.23'])('reads every field of edition %s as we do', (edition) => {
    const layout = layoutOf(edition);
    const random = new Random(1);
    const record = () => encodeRecord(layout, randomItems(layout, random));
    const path = file(edition, pcap(Array.from({ length: 200 }, () => frame(encodeBlock([record(), record()])))));
    const { lines } = cli(['decode', path, '--edition', edition]);
    const { paths, differences } = compareWithTshark(path, edition, lines);

    expect(lines).toHaveLength(400);
    expect(differences.slice(0, 5)).toEqual([]);
    const leaves = descendantsOf(layout.record).filter(
      ([name, node]) => node.kind === 'field' && !name.startsWith('RE.'),
    );
    expect(leaves.map(([name]) => name).filter((name) => !paths.has(name.replace(/(I250|TBC|MBC)\..*/, '$1')))).toEqual(
      [],
    );
  });
});
