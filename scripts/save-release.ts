/**
 * npx tsx scripts/save-release.ts CHECKOUT NAME
 * Saves what the release that is built in CHECKOUT prints and writes, as test/promises/NAME.json.gz.
 */
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';

const [checkout, name] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'asterix021-release-'));

function run(words: string[], input = ''): { status: number | null; stdout: string } {
  const program = resolve(checkout, 'bin/asterix021.js');
  return spawnSync(process.execPath, [program, ...words], { cwd: folder, input, encoding: 'utf8', maxBuffer: 2 ** 30 });
}

function base64Of(file: string): string {
  return readFileSync(join(folder, file)).toString('base64');
}

function commandsFor(sample: string): string[] {
  return [
    `decode ${sample}`,
    `decode ${sample} --strict --only-problems --limit 3`,
    `decode ${sample} --fields source,address,status,I010.SIC --limit 50`,
    `decode ${sample} --callsign SYN* --fl 100: --limit 20`,
    `decode ${sample} --format csv`,
    `decode ${sample} --format geojson`,
    `check ${sample} --format json`,
    `check ${sample} --format json --fail-on warning --ignore stray-bytes`,
    `stats ${sample} --format json --targets`,
    `report ${sample} -o report.html`,
    `extract ${sample} -o copy.ast`,
  ];
}

const samples = readdirSync(join(checkout, 'samples')).filter((file) => /\.(ast|pcap)$/.test(file));
for (const sample of samples) copyFileSync(join(checkout, 'samples', sample), join(folder, sample));

const commands = [
  ...samples.flatMap(commandsFor),
  `decode ${samples.join(' ')} --format csv --limit 5`,
  'decode missing.pcap',
  'decode --no-such-option',
  'explain I021/090',
  'explain no-such-item',
];
const commandNames = run(['--help']).stdout.match(/(?<=^ {2})(?!help|asterix021)[a-z]+/gm) ?? [];

const release = {
  samples: Object.fromEntries(samples.map((sample) => [sample, base64Of(sample)])),
  runs: commands.map((command) => {
    const { status, stdout } = run(command.split(' '));
    return { command, status, stdout };
  }),
  stored: samples.map((sample) => {
    const lines = run(['decode', sample]).stdout;
    for (const output of ['encoded.ast', 'encoded.pcap']) run(['encode', '-o', output], lines);
    run(['extract', sample, '-o', 'extracted.pcap']);
    const written = ['encoded.ast', 'encoded.pcap', 'extracted.pcap'].map((file) => ({
      file,
      bytes: base64Of(file),
      lines: run(['decode', file, '--fields', 'type,status,edition,offset,address,timeOfDay']).stdout,
    }));
    return { sample, written };
  }),
  options: Object.fromEntries(
    commandNames.map((command) => [command, run([command, '--help']).stdout.match(/(?<=^ {2}(-\w, )?)--?[a-z-]+/gm)]),
  ),
  problemCodes: Object.fromEntries(
    [...run(['explain']).stdout.matchAll(/│ ([a-z-]+) +│ (error|warning|notice) /g)].map((match) => match.slice(1)),
  ),
  exports: Object.keys(await import(pathToFileURL(resolve(checkout, 'dist/index.js')).href)),
};
writeFileSync(`test/promises/${name}.json.gz`, gzipSync(JSON.stringify(release, undefined, 1), { level: 9 }));
rmSync(folder, { recursive: true });
