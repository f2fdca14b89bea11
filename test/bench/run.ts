/** npm run bench -- [FILE] [--records N] [--runs N] [--peer 'COMMAND {pcap}']... [--quick] */

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { BIN, ENV } from '../support/cli.js';
import { corpusOf, evenlyPaced, syntheticCorpus, withDamage, writeBoth, writeRepeated } from './captures.js';
import { measureLive } from './live.js';
import { type Measurement, measure, median, quote, startUp } from './measure.js';

const [LIVE_RATE, LIVE_SECONDS] = [20_000, 30];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    records: { type: 'string', default: '1000000' },
    runs: { type: 'string', default: '5' },
    peer: { type: 'string', multiple: true, default: [] },
    quick: { type: 'boolean', default: false },
  },
});
const folder = mkdtempSync(join(tmpdir(), 'asterix021-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const file = (name: string): string => join(folder, name);
const ours = (command: string, input: string): string =>
  `${quote(process.execPath)} ${quote(BIN)} ${command} ${quote(file(input))}`;

interface Row {
  name: string;
  records: number;
  run(): Measurement;
  results: Measurement[];
}

/** Writes the inputs. The reports are not kept, as a large process is slow to start others. */
function prepare(): { records: number; tenth: number; address: string } {
  const wanted = Number(options.records);
  const { reports, records, address } = positionals[0] ? corpusOf(positionals[0], wanted) : syntheticCorpus(wanted);
  writeBoth(file('clean'), reports);
  writeBoth(file('damaged'), withDamage(reports, 0.02));
  writeBoth(file('tenth'), reports.slice(0, reports.length / 10));
  writeBoth(file('small'), reports.slice(0, 100));
  if (!options.quick) {
    writeBoth(file('live'), evenlyPaced(reports, LIVE_RATE, LIVE_SECONDS));
    writeRepeated(file('large.pcap'), file('clean.pcap'), 10);
  }
  const meanBytes = reports.reduce((sum, { block }) => sum + block.length, 0) / records;
  console.log(
    `${records} records of ${meanBytes.toFixed(0)} bytes, ${positionals[0] ? 'from a recording' : 'synthetic'}`,
  );
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  return { records, tenth: records / 10, address };
}

const { records, tenth, address } = prepare();
const rows: Row[] = [];

function row(name: string, run: () => Measurement, count = records): Row {
  rows.push({ name, records: count, run, results: [] });
  return rows[rows.length - 1];
}

/** Others take minutes, so they get a tenth, and their start-up is taken off. That errs in their favour. */
function peerRow(name: string, command: string): Row {
  const template = /\{(pcap|raw|)\}/.test(command) ? command : `${command} {pcap}`;
  const on = (input: string): Measurement =>
    measure(
      template.replace(/\{(pcap|)\}/g, quote(file(`${input}.pcap`))).replaceAll('{raw}', quote(file(`${input}.ast`))),
    );
  return row(
    name,
    () => {
      const result = on('tenth');
      return { ...result, seconds: result.seconds - on('small').seconds };
    },
    tenth - 100,
  );
}

const ourRow = (name: string, command: string, input = 'clean.pcap', reader?: string): Row =>
  row(name, () => measure(ours(command, input), reader));

const hasTshark = spawnSync('tshark', ['-v']).status === 0;
const tshark = hasTshark ? peerRow('tshark -T ek -J asterix', 'tshark -r {pcap} -T ek -J asterix') : undefined;
const decode = ourRow('decode', 'decode');
const check = ourRow('check', 'check');
ourRow('stats', 'stats');
ourRow('decode --address', `decode --address ${address}`);
const peers = options.peer.map((command, index) => peerRow(`peer ${index + 1}`, command));
ourRow('decode --jobs 1', 'decode --jobs 1');
ourRow('decode, into a pipe', 'decode', 'clean.pcap', '| cat > /dev/null');
ourRow('decode --format csv', 'decode --format csv');
const decodeDamaged = ourRow('decode, 2% damaged', 'decode', 'damaged.pcap');
const checkDamaged = ourRow('check, 2% damaged', 'check', 'damaged.pcap');
const raw = ourRow('decode, raw file', 'decode', 'clean.ast');
const rawDamaged = ourRow('decode, raw file, 2% damaged', 'decode', 'damaged.ast');

// The commands take turns, so that a machine whose speed drifts treats them alike.
for (let round = 0; round < Number(options.runs); round++) for (const { run, results } of rows) results.push(run());

const secondsOf = ({ results }: Row): number => median(results.map(({ seconds }) => seconds));
const speedRatio = (a: Row, b: Row): number => a.records / secondsOf(a) / (b.records / secondsOf(b));
const findings = [
  ...peers.map((peer) => `decode is ${speedRatio(decode, peer).toFixed(1)} times as fast as ${peer.name}`),
  `speed with damage, as a share of the clean speed: ${[
    [decodeDamaged, decode],
    [rawDamaged, raw],
    [checkDamaged, check],
  ]
    .map(([damaged, clean]) => `${speedRatio(damaged, clean).toFixed(2)} (${clean.name})`)
    .join(', ')}`,
];
if (!hasTshark) findings.push('tshark is not installed');

// ENV has no extra certificates, which add the same long time to every start and would flatter the ratio.
const [bare, small] = startUp(
  [
    ['-e', '0'],
    [BIN, 'decode', file('small.pcap')],
  ],
  ENV,
);
findings.push(
  `100 records, start to exit: ${small.toFixed(0)} ms, ${(small / bare).toFixed(2)} times the ${bare.toFixed(0)} ms of node -e 0`,
);

if (!options.quick) {
  const large = [decode, check].map(({ name }) =>
    row(`${name}, ten times the size`, () => measure(ours(name, 'large.pcap')), 10 * records),
  );
  const stalled = ourRow('decode, reader stalls for 5 s', 'decode', 'clean.pcap', '| (sleep 5; cat > /dev/null)');
  for (const { run, results } of [...large, stalled]) results.push(run());
  const growth = [decode, check].map(
    (clean, index) => `${(10 / speedRatio(large[index], clean)).toFixed(1)} times (${clean.name})`,
  );
  findings.push(`time at ten times the size: ${growth.join(', ')}`);
  const live = await measureLive(file('live.pcap'));
  findings.push(
    `live: ${LIVE_RATE * LIVE_SECONDS} datagrams sent in ${live.seconds.toFixed(1)} s, ${live.lines} lines out (${live.summary})`,
  );
}

console.log('| run | records/s | slowest to fastest | × tshark | peak MB |\n|---|--:|--:|--:|--:|');
for (const shown of rows) {
  const rate = (seconds: number): string => Number((shown.records / seconds).toPrecision(3)).toLocaleString('en');
  const times = shown.results.map(({ seconds }) => seconds);
  const spread = times.length > 1 ? `${rate(Math.max(...times))} to ${rate(Math.min(...times))}` : '';
  const megabytes = Math.max(...shown.results.map((result) => result.megabytes));
  const cells = [
    rate(secondsOf(shown)),
    spread,
    tshark ? speedRatio(shown, tshark).toFixed(0) : '',
    megabytes ? megabytes.toFixed(0) : '',
  ];
  console.log(`| ${shown.name} | ${cells.join(' | ')} |`);
}
console.log(`\n${findings.map((finding) => `- ${finding}`).join('\n')}`);
