import { describe, expect, test } from 'vitest';
import { schemaErrors } from '../support/analyse.js';
import { block, blockOf, CAT023, join, record2 } from '../support/bytes.js';
import { cli, shell } from '../support/cli.js';
import { frame, pcap } from '../support/packets.js';
import { findTool, scratchFolder } from '../support/tools.js';
import { tshark } from '../support/tshark.js';

const file = scratchFolder();
const I010 = { SAC: 1, SIC: 2 };

/** Each block, and its items as worked out from the layouts. */
const VECTORS = [
  [
    blockOf(23, 'ffc0 0102 01 12 546040 ab78 09210a 96 06 02 03 00 ffffffff 04 80 00000007'),
    {
      I010,
      I000: 1,
      I015: { SID: 1, STYP: 2 },
      I070: 43200.5,
      I100: { NOGO: 1, ODP: 0, OXT: 1, MSC: 0, TSV: 1, SPO: 0, RN: 1, GSSP: 60 },
      I101: { RP: 4.5, SC: 1, SSRP: 5 },
      I200: 150,
      I110: { STAT: 3 },
      I120: [
        { TYPE: 3, REF: 0, CV: 4294967295 },
        { TYPE: 4, REF: 1, CV: 7 },
      ],
    },
  ],
  [
    blockOf(
      25,
      'ffec 0102 03 000102 07 042831820820 546040 a512 02 0205 01 0010 0d 01 03 80 00000009 40000000 c0000000 fff6',
    ),
    {
      I010,
      I000: { RTYP: 1, RG: 1 },
      I200: 258,
      I015: 7,
      I020: 'AB 1',
      I070: 43200.5,
      I100: { NOGO: 1, OPS: 1, SSTAT: 2, SYSTAT: 1, SESTAT: 1 },
      I105: [2, 5],
      I120: [{ CID: 16, ERRC: 3, CS: 1 }],
      I140: [{ TYPE: 3, REF: 1, COUNT: 9 }],
      I600: { LAT: 45, LON: -90 },
      I610: -2.5,
    },
  ],
  [
    blockOf(247, 'f0 0102 01 546040 02 150204 170103'),
    {
      I010,
      I015: 1,
      I140: 43200.5,
      I550: [
        { CAT: 21, MAIN: 2, SUB: 4 },
        { CAT: 23, MAIN: 1, SUB: 3 },
      ],
    },
  ],
];
const ALL = join(
  block(record2()),
  VECTORS.map(([bytes]) => bytes),
);
const capture = file(
  'services.pcap',
  pcap([block(record2()), ...VECTORS.map(([bytes]) => bytes)].map((payload) => frame(payload))),
);

test('each category gives its items, in lines that fit the schema', () => {
  const { lines } = cli(['decode', capture, '--categories', '23,25,247']);
  expect(lines.map(({ type, category, items }) => [type, category, items])).toEqual(
    VECTORS.map(([bytes, items]) => ['service', bytes[0], items]),
  );
  expect(lines.map(schemaErrors)).toEqual([undefined, undefined, undefined]);
});

test.skipIf(!findTool('tshark', 'the comparison with tshark'))('tshark reads the same numbers', () => {
  const leaves = (value, path) =>
    typeof value !== 'object'
      ? [[path, value]]
      : Object.entries(value).flatMap(([key, inner]) => leaves(inner, Array.isArray(value) ? path : `${path}_${key}`));
  const theirs = [
    ...tshark(capture, '-T', 'pdml').matchAll(
      /name="asterix\.(\d{3})_(?:V\d_\d+_)?(\w+?)(?:_VALUE)?"[^>]* show="([^"]+)"[^>]*\/>/g,
    ),
  ].map(([, category, path, text]) => `${Number(category)}_I${path} ${Number(text)}`);
  const ours = VECTORS.flatMap(([bytes, items]) => leaves(items, bytes[0])).map((leaf) => leaf.join(' '));
  // The name is text, and tshark has the longitude at half its value.
  expect(ours.filter((leaf) => !theirs.includes(leaf))).toEqual(['25_I020 AB 1', '25_I600_LON -90']);
});

test('encode takes them back', () => {
  expect(shell('asterix021 decode --categories all | asterix021 encode', { input: ALL }).bytes).toEqual(ALL);
});

test('without --categories, only the hex view shows them', () => {
  for (const [format, lines] of [
    ['jsonl', 1],
    ['csv', 2],
    ['table', 2],
  ])
    expect(cli(['decode', capture, '--format', format]).stdout.trimEnd().split('\n')).toHaveLength(lines);
  expect(cli(['decode', capture, '--format', 'hex']).stdout).toMatch(
    /STAT = 3 +State: degraded.*I025\/105.*I247\/550/s,
  );
});

test('their fields can be selected on, and be columns', () => {
  const words = [
    '--categories',
    'all',
    '--where',
    'I023/110.STAT == 3 or I025/105.CODE == 5',
    '--fields',
    'category,source,GSSP,I025/105.CODE',
  ];
  expect(cli(['decode', capture, ...words]).lines).toEqual([
    { category: 23, source: '1/2', 'I023/100.GSSP': 60 },
    { category: 25, source: '1/2', 'I025/105.CODE': [2, 5] },
  ]);
});

test('explain knows them', () => {
  expect(cli(['explain', 'I023/110']).stdout).toContain('4: normal');
  expect(cli(['explain', 'CAT025']).stdout).toContain('I025/600');
});

describe('a record that does not parse', () => {
  const input = join(block(record2()), CAT023, blockOf(23, 'f780 0102 02 12'), block(record2({ I080: '000001' })));

  test('is a warning', () => {
    const { status, json } = cli(['check', '--format', 'json'], { input });
    expect([status, json.errors, json.problems.map(({ code, count }) => [code, count])]).toEqual([
      0,
      0,
      [['service-unreadable', 1]],
    ]);
  });

  test('keeps its bytes', () => {
    expect(shell('asterix021 decode --categories all | asterix021 encode', { input }).bytes).toEqual(input);
  });
});

test('stats gives states over time, and counters', () => {
  const status = (time, state) => blockOf(23, `f180 0102 02 12 ${time} ${state}`);
  const counter = blockOf(23, 'f140 0102 03 12 546400 01 04 80 00000007');
  const input = join(
    block(record2()),
    status('546000', '08'),
    status('546200', '02'),
    status('546400', '02'),
    counter,
    counter,
  );
  const [station] = cli(['stats', '--format', 'json'], { input }).json.stations;
  expect(station.states).toEqual([
    {
      subject: 'service 1',
      state: 'normal',
      isFault: false,
      timeSpan: { first: '12:00:00.000', last: '12:00:04.000', seconds: 4 },
    },
    {
      subject: 'service 1',
      state: 'failed',
      isFault: true,
      timeSpan: { first: '12:00:04.000', last: '12:00:08.000', seconds: 4 },
    },
  ]);
  expect(station.counters).toMatchObject([{ title: 'messages sent', latest: 7, total: 14 }]);
});
