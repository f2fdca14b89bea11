import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeStream } from '../../src/index.js';
import { analyse, blocksOf, itemsOf } from '../support/analyse.js';
import { join } from '../support/bytes.js';
import { chunked } from '../support/packets.js';
import { findTool, scratchFolder } from '../support/tools.js';
import { tshark } from '../support/tshark.js';
import { CAPTURES, RECORDINGS, WRAPPINGS } from '../support/wrappings.js';

const file = scratchFolder();
const blocks = blocksOf(40);
const expected = itemsOf(join(blocks));

test('the plain blocks are 40 good records', () => {
  expect(expected.map((items) => items.I010)).toEqual(Array(40).fill({ SAC: 0, SIC: 1 }));
});

test.each(Object.entries(WRAPPINGS))('%s gives the same records with no option, also in gzip', async (_name, wrap) => {
  expect(itemsOf(wrap(blocks))).toEqual(expected);
  const items = [];
  const chunks = async function* () {
    yield* chunked(gzipSync(wrap(blocks)), 1000);
  };
  for await (const line of decodeStream(chunks())) items.push(line.items);
  expect(items).toEqual(expected);
});

test.each(Object.entries({ ...CAPTURES, ...RECORDINGS }))(
  "in %s, an offset is that of the record's first byte",
  (_name, wrap) => {
    const input = wrap(blocks);
    expect(analyse(input).lines.map(({ offset }) => input[offset])).toEqual(blocks.map((block) => block[3]));
  },
);

test.each([
  ['final', 48000.25],
  ['final, sequence first', 48000.25],
  ['final, sequence last', 48000.25],
  ['gps', 48000.25],
  ['rff, little-endian', 48000.25],
  ['rff, big-endian', 48000.25],
  ['oradis', 45826.101],
  ['ORADIS datagrams', 45826.101],
])("%s keeps the recorder's time", (name, time) => {
  expect(analyse(WRAPPINGS[name](blocks)).lines[1].recordedTimeOfDay).toBe(time);
});

const LAYERS = [
  'PPPoE',
  'PPP',
  'PPP, compressed header',
  'Cisco HDLC',
  'HSR',
  'VN-Tag',
  'PBB',
  'MACsec',
  'TZSP',
  'Geneve',
  'GTP-U',
];

test.each(LAYERS)('%s is read by its layout, and gives the addresses inside', (name) => {
  const { lines, notices } = analyse(CAPTURES[name](blocks));
  expect([lines[0].dst, notices]).toEqual([expect.stringMatching(/:8600$/), []]);
});

test.skipIf(!findTool('tshark', 'the check of our test captures'))('tshark finds ASTERIX in those captures too', () => {
  const withAsterix = LAYERS.filter(
    (name) => tshark(file(name, CAPTURES[name](blocks.slice(0, 1))), '-Y', 'asterix') !== '',
  );
  expect(withAsterix).toEqual(LAYERS);
});

test.each(Object.entries(RECORDINGS))('%s is recognised from one block', (_name, wrap) => {
  expect(itemsOf(wrap(blocks.slice(0, 1)))).toEqual(expected.slice(0, 1));
});

test.each(Object.entries(RECORDINGS))('%s goes on after bytes are lost from the file', (_name, wrap) => {
  const whole = wrap(blocks);
  const at = whole.indexOf(blocks[20]) + 30;
  const { lines } = analyse(join(whole.subarray(0, at), whole.subarray(at + 5)));
  expect(lines.filter(({ type }) => type === 'record').map(({ items }) => items)).toEqual(expected.toSpliced(20, 1));
  expect(lines.filter(({ status }) => status === 'error')).toHaveLength(1);
});
