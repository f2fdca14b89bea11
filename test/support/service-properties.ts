/** What must hold for any bytes in the categories in which a station reports on itself. */

import assert from 'node:assert/strict';
import { SERVICE_LAYOUTS } from '../../src/codec/services.js';
import { encode } from '../../src/index.js';
import { serviceLine } from '../../src/records/line.js';
import { assessmentText } from '../../src/render/assess/text.js';
import { TablePrinter } from '../../src/render/rows/table.js';
import { stationFacts } from '../../src/render/stats/stations.js';
import { PLAIN } from '../../src/render/text.js';
import { HexDumpPrinter } from '../../src/render/views/hex-dump.js';
import { VerbosePrinter } from '../../src/render/views/verbose.js';
import { feed, printed, schemaErrors } from './analyse.js';
import { assessed } from './assessed.js';
import { block, blockOf, record2 } from './bytes.js';
import { frame, pcap } from './packets.js';
import { mutated } from './properties.js';
import { randomItems } from './random-items.js';

const TERMINAL = { palette: PLAIN, columns: 80 };

function randomServices(random) {
  const layout = random.pick([...SERVICE_LAYOUTS.values()]);
  const items = () => ({ ...randomItems(layout, random), I010: { SAC: 1, SIC: 2 } });
  return Array.from({ length: random.integer(1, 3) }, () => ({
    type: 'service',
    category: layout.category,
    block: 1,
    items: items(),
  }));
}

function serviceLines(input) {
  const lines = [];
  const service = (finding) => lines.push(JSON.parse(JSON.stringify(serviceLine(finding))));
  feed({ record: () => {}, damage: () => {}, service }, input, { ports: [8600] });
  return lines;
}

export const SERVICE_PROPERTIES = {
  'service records come back as they were encoded': (random) => {
    const sent = randomServices(random);
    assert.deepEqual(
      serviceLines(pcap([frame(Buffer.from(encode(sent)))])).map(({ items }) => items),
      sent.map(({ items }) => items),
    );
  },

  'damaged ones fit the schema, and every view and figure takes them': (random) => {
    const payloads = Array.from({ length: 12 }, () => {
      const bytes = encode(randomServices(random));
      return blockOf(bytes[0], mutated(bytes.subarray(3), random, random.pick([0, 0, 1, 2])));
    });
    const input = pcap([block(record2({ I073: '546000' })), ...payloads].map((payload) => frame(payload)));
    for (const line of serviceLines(input)) assert.equal(schemaErrors(line), undefined);

    const { stats, verdict } = assessed(input);
    const views = [
      (out) => new HexDumpPrinter(PLAIN, out),
      (out) => new VerbosePrinter(TERMINAL, out),
      (out) => new TablePrinter(undefined, TERMINAL, out),
    ];
    const text = [
      assessmentText(verdict, TERMINAL),
      ...stats.stations.flatMap(stationFacts),
      ...views.map((create) => printed(create, input, { categories: [23, 25, 247] })),
    ];
    assert.doesNotMatch(JSON.stringify([verdict, stats]), /null/);
    assert.doesNotMatch(text.join(), /[^\n\P{Cc}]|NaN|Infinity/u);
  },
};
