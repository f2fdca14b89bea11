/** npm run bench -- [FILE] [--records N] [--runs N] [--peer 'COMMAND {pcap}']... [--quick] */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { BIN } from '../support/cli.js';
import { corpusOf, syntheticCorpus, withDamage, writeCapture } from './captures.js';
import { measureLive } from './live.js';
import { type Measurement, measure, quote, startUp } from './measure.js';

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
const runs = Number(options.runs);
const folder = mkdtempSync(join(tmpdir(), 'asterix021-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const file = (name: string): string => join(folder, name);
const ours = (command: string, input: string): string =>
  `${quote(process.execPath)} ${quote(BIN)} ${command} ${quote(file(input))}`;

const corpus = positionals[0]
  ? corpusOf(positionals[0], Number(options.records))
  : syntheticCorpus(Number(options.records));
const { blocks, records } = corpus;
const damaged = withDamage(blocks, 0.02);
writeCapture(file('clean.pcap'), blocks);
writeCapture(file('damaged.pcap'), damaged);
writeCapture(file('small.pcap'), blocks.slice(0, 100));
writeFileSync(file('clean.ast'), Buffer.concat(blocks));
writeFileSync(file('damaged.ast'), Buffer.concat(damaged));

const meanBytes = blocks.reduce((sum, block) => sum + block.length, 0) / records;
console.log(
  `${records} records of ${meanBytes.toFixed(0)} bytes, ${positionals[0] ? 'from a recording' : 'synthetic'}`,
);
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}\n`);
console.log('| run | seconds | records/s | × tshark | peak MB |\n|---|--:|--:|--:|--:|');

let tsharkRate = Number.NaN;
function show(name: string, result: Measurement, count = records): Measurement {
  const rate = count / result.seconds;
  const cells = [
    result.seconds.toFixed(2),
    Math.round(rate).toLocaleString('en'),
    (rate / tsharkRate).toFixed(1),
    result.megabytes.toFixed(0),
  ];
  console.log(`| ${name} | ${cells.map((cell) => cell.replace('NaN', '-')).join(' | ')} |`);
  return result;
}

if (spawnSync('tshark', ['-v']).status === 0) {
  // tshark takes minutes, so a quick run gives it a twentieth.
  const share = options.quick ? 20 : 1;
  const result = measure(
    `tshark -r ${quote(file('clean.pcap'))} -c ${Math.ceil(blocks.length / share)} -T ek -J asterix`,
    1,
  );
  tsharkRate = records / share / result.seconds;
  show('tshark -T ek -J asterix', result, records / share);
} else console.log('| tshark is not installed | | | | |');
const peers = options.peer.map((peer, index) => {
  const command = /\{(pcap|raw|)\}/.test(peer) ? peer : `${peer} {pcap}`;
  return show(
    `peer ${index + 1}`,
    measure(
      command.replace(/\{(pcap|)\}/g, quote(file('clean.pcap'))).replaceAll('{raw}', quote(file('clean.ast'))),
      1,
    ),
  );
});

const decode = show('decode', measure(ours('decode', 'clean.pcap'), runs));
show('decode --jobs 1', measure(ours('decode --jobs 1', 'clean.pcap'), runs));
show('decode, into a pipe', measure(ours('decode', 'clean.pcap'), runs, '| cat > /dev/null'));
const decodeDamaged = show('decode, 2% damaged', measure(ours('decode', 'damaged.pcap'), runs));
const raw = show('decode, raw file', measure(ours('decode', 'clean.ast'), runs));
const rawDamaged = show('decode, raw file, 2% damaged', measure(ours('decode', 'damaged.ast'), runs));
show('decode --address', measure(ours(`decode --address ${corpus.address}`, 'clean.pcap'), runs));
show('decode --format csv', measure(ours('decode --format csv', 'clean.pcap'), runs));
const check = show('check', measure(ours('check', 'clean.pcap'), runs));
const checkDamaged = show('check, 2% damaged', measure(ours('check', 'damaged.pcap'), runs));
show('stats', measure(ours('stats', 'clean.pcap'), runs));

const ratio = (a: Measurement, b: Measurement): string => (a.seconds / b.seconds).toFixed(2);
const findings = [
  ...peers.map((peer, index) => `decode is ${ratio(peer, decode)} times as fast as peer ${index + 1}`),
  `damaged against clean speed: decode ${ratio(decode, decodeDamaged)}, raw ${ratio(raw, rawDamaged)}, check ${ratio(check, checkDamaged)}`,
];

// Extra certificates add the same long time to every start of Node, which would flatter the ratio.
const { NODE_EXTRA_CA_CERTS: _certificates, ...plainEnvironment } = process.env;
const [bare, small] = startUp(
  [
    ['-e', '0'],
    [BIN, 'decode', file('small.pcap')],
  ],
  plainEnvironment,
);
findings.push(
  `100 records, start to exit: ${small.toFixed(0)} ms, ${(small / bare).toFixed(2)} times the ${bare.toFixed(0)} ms of node -e 0`,
);

if (!options.quick) {
  show('decode, reader stalls for 5 s', measure(ours('decode', 'clean.pcap'), 1, '| (sleep 5; cat > /dev/null)'));
  writeCapture(file('large.pcap'), blocks, { repeats: 10 });
  const large = show('decode, ten times the size', measure(ours('decode', 'large.pcap'), 1), 10 * records);
  const largeCheck = show('check, ten times the size', measure(ours('check', 'large.pcap'), 1), 10 * records);
  findings.push(`time at ten times the size: decode ${ratio(large, decode)}, check ${ratio(largeCheck, check)}`);

  const datagrams = Array.from({ length: LIVE_RATE * LIVE_SECONDS }, (_, index) => blocks[index % blocks.length]);
  writeCapture(file('live.pcap'), datagrams, { perSecond: LIVE_RATE });
  const live = await measureLive(file('live.pcap'));
  findings.push(
    `live: ${datagrams.length} datagrams sent in ${live.seconds.toFixed(1)} s, ${live.lines} lines out (${live.summary})`,
  );
}
console.log(`\n${findings.map((finding) => `- ${finding}`).join('\n')}`);
