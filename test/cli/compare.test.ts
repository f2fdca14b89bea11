import { createSocket } from 'node:dgram';
import { expect, onTestFinished, test } from 'vitest';
import { pcapOf, rawOf } from '../../samples/capture.js';
import { traffic } from '../../samples/traffic.js';
import { cli, freePort, shell, start } from '../support/cli.js';
import { countsOf, edited, MIDNIGHT } from '../support/compare-properties.js';
import { frame, pcap } from '../support/packets.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const reports = [...traffic({ count: 6000 })];
const lossy = reports.flatMap((report, index) =>
  index % 1000 === 7 ? [] : index === 20 ? edited(report, { I170: 'EDITED' }) : report,
);
const [A, B] = [file('a.pcap', pcapOf(reports)), file('b.ast', rawOf(lossy))];
const LOSSY = { matched: 5994, changed: 1, onlyInA: 6, onlyInB: 0, fields: { I170: 1 } };
const json = (...words) => cli(['compare', ...words, '--format', 'json']);
const flows = (...sides) =>
  pcap(
    sides
      .flatMap((side, index) => side.map((report) => ({ ...report, dstPort: 8600 + index })))
      .sort((a, b) => a.time - b.time)
      .map(({ block, dstPort }) => frame(Buffer.from(block), { dstPort })),
  );

test('a recording equals its own extract, and exits 0', () => {
  cli(['extract', B, '-o', file('extract.pcap')]);
  const { status, stdout } = cli(['compare', B, file('extract.pcap')]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('The same: 5,994 records matched.')]);
});

test('inputs that differ exit 1, from files and from pipes', () => {
  const result = json(A, B);
  expect([result.status, countsOf(result.json)]).toEqual([1, LOSSY]);
  expect(countsOf(shell(`gzip < ${A} | asterix021 compare - <(cat ${B}) --format json`).json)).toEqual(LOSSY);
});

test('JSON lines list every difference, with its places', () => {
  const { lines, stderr } = cli(['compare', A, B, '--format', 'jsonl']);
  expect(lines.filter(({ type }) => type === 'onlyInA').map(({ a }) => a.packet)).toEqual([
    8, 1008, 2008, 3008, 4008, 5008,
  ]);
  expect(lines.filter(({ type }) => type !== 'onlyInA')).toMatchObject([
    {
      type: 'changed',
      address: reports[20].items.I080,
      a: { packet: 21 },
      b: { block: 20 },
      fields: [{ path: 'I170', a: reports[20].items.I170, b: 'EDITED' }],
    },
  ]);
  expect(stderr).toContain('Different: 5,994 records matched, 1 changed, 6 only in A.');
});

test('JSON lines wait for the overlap, however many there are, and there are none without one', () => {
  const last = file('last.ast', rawOf(reports.slice(5900)));
  expect(cli(['compare', A, last, '--format', 'jsonl']).lines.map(({ a }) => a.packet)).toEqual(
    Array.from({ length: 5900 }, (_, index) => index + 1),
  );
  const apart = cli(['compare', file('first.ast', rawOf(reports.slice(0, 5000))), last, '--format', 'jsonl']);
  expect([apart.status, apart.stdout, apart.stderr]).toEqual([
    1,
    '',
    expect.stringContaining('do not overlap in time'),
  ]);
});

test('filters and --ignore apply to both sides, and the all-clear names them', () => {
  const { status, stdout } = cli(['compare', A, B, '--address', reports[20].items.I080, '--ignore', 'I021/170']);
  expect([status, stdout.replaceAll('\n', ' ')]).toEqual([
    0,
    expect.stringMatching(/The same in what was selected, but for I170.*In B, --address/),
  ]);
});

test('an excerpt is found late in a long recording that has no dates', () => {
  const day = [...traffic({ count: 4000, targets: 1, period: 18, start: MIDNIGHT + 3600 })];
  const result = json(file('day.ast', rawOf(day)), file('evening.ast', rawOf(day.slice(3500, 3600)))).json;
  expect([result.matched, result.onlyInB]).toEqual([100, 0]);
});

test('--by flow compares the two LANs of one capture, and --by source its two stations', () => {
  const { json: result } = json(file('lans.pcap', flows(reports, lossy)), '--by', 'flow');
  expect([result.b.name, countsOf(result)]).toEqual(['192.0.2.1:5000 > 239.0.0.21:8601', LOSSY]);
  const both = file(
    'sources.ast',
    rawOf(reports.slice(0, 200).flatMap((report) => [report, edited(report, { I010: { SAC: 0, SIC: 2 } })])),
  );
  expect(json(both, '--by', 'source', '--source', '0/2,0/1', '--ignore', '010').json).toMatchObject({
    verdict: 'same',
    matched: 200,
    a: { name: '0/2' },
  });
});

const few = reports.slice(0, 20);
test.each([
  [[A], 'compare takes two inputs, and got 1'],
  [['-', '-'], 'only one input can be standard input'],
  [[A, 'udp://127.0.0.1:9'], 'a live feed cannot be compared with a file'],
  [[A, B, '--ignore', 'packet'], 'packet is never compared'],
  [[A, file('missing')], 'nothing was compared'],
  [[file('empty', ''), A], 'the input is empty'],
  [[A, B, '--address', 'FFFFFF'], 'no record has such an address'],
  [[A, '--by', 'flow'], 'there is only one'],
  [[B, '--by', 'flow'], 'this input has no addresses'],
  [[file('three.pcap', flows(few, few, few)), '--by', 'flow'], '239.0.0.21:8602'],
])('%j is refused: %s', (words, message) => {
  const { status, stdout, stderr } = cli(['compare', ...words]);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
});

test('two live feeds are compared, and a difference shows once its window is over', async () => {
  const ports = [await freePort(), await freePort()];
  const run = start([
    'compare',
    ...ports.map((port) => `udp://127.0.0.1:${port}`),
    '--window',
    '1',
    '--format',
    'jsonl',
  ]);
  await run.until('stderr', (text) => text.match(/listening/g)?.length === 2);
  const socket = createSocket('udp4');
  onTestFinished(() => socket.close());
  // The odd record comes last, as an early one might have had its partner before both sockets were open.
  for (const [index, { block }] of reports.slice(0, 50).entries())
    for (const port of index === 49 ? ports.slice(1) : ports)
      await new Promise((resolve) => socket.send(block, port, '127.0.0.1', resolve));
  await run.untilLines(1);
  run.child.kill('SIGINT');
  const { status, lines, stderr } = await run.exit;
  expect([status, lines]).toMatchObject([1, [{ type: 'onlyInB', b: { packet: 50 } }]]);
  expect(stderr).toContain('Different: 49 records matched, 1 only in B.');
});
