/**
 * npx tsx scripts/save-release.ts CHECKOUT NAME [PATTERN]
 * Saves what the release that is built in CHECKOUT prints and writes, as test/promises/NAME.json.gz.
 * With PATTERN, NAME is RELEASE.MORE: the runs of a saved release that match are saved again, with all that is kept now.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';

const PROMISES = 'test/promises';
/** Whole decodings of the large samples would make up most of the file, and promise nothing more. */
const FIRST_RECORDS = '--categories all --limit 200';
const AREA = '--area station-area.geojson';

const [checkout, name, pattern] = process.argv.slice(2);
const destination = join(PROMISES, `${name}.json.gz`);
if (existsSync(destination)) throw new Error(`${destination} exists, and a saved release is never changed`);
const folder = mkdtempSync(join(tmpdir(), 'asterix021-release-'));

function run(words: string[], input = ''): { status: number | null; stdout: string } {
  const program = resolve(checkout, 'bin/asterix021.js');
  const options = { cwd: folder, input, env: { COLUMNS: '80' }, encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  return spawnSync(process.execPath, [program, ...words], options);
}

function base64Of(file: string): string {
  return readFileSync(join(folder, file)).toString('base64');
}

/** A page is saved without its styles, scripts and coastlines, which are the same for any input. */
function writtenTo(file: string): string {
  if (!file.endsWith('.html')) return base64Of(file);
  const page = readFileSync(join(folder, file), 'utf8');
  return page.replace(/<(style|script)>.*?<\/\1>|,"land":[[\]\d,-]*/gs, '');
}

function savedRun(command: string): object {
  const words = command.split(' ');
  const { status, stdout } = run(words);
  const written = words.includes('-o') && status === 0 ? writtenTo(words[words.indexOf('-o') + 1]) : undefined;
  return { command, status, stdout, written };
}

/** Words are split at spaces, so a condition has none. */
function commandsFor(captures: string[]): string[] {
  const ofSmallCaptures = ['edition-0.26.ast', 'faults.pcap', 'incident.pcap'].flatMap((capture) => [
    `decode ${capture} --format csv --limit 200`,
    `decode ${capture} --format geojson`,
    `decode ${capture} --format kml`,
    `decode ${capture} --fields all --limit 5`,
  ]);
  return [
    ...captures.flatMap((capture) => [
      `decode ${capture} ${FIRST_RECORDS}`,
      `check ${capture} --format json`,
      `stats ${capture} --format json --targets`,
      `assess ${capture} --format json --targets`,
    ]),
    ...ofSmallCaptures,
    `decode ${captures.join(' ')} --format csv --limit 5`,
    'decode faults.pcap --strict --only-problems --limit 3',
    'decode faults.pcap --code position-jump,missing-item --context 1',
    'decode faults.pcap --packet 3,125-127',
    'decode faults.pcap --offset 400',
    'decode traffic.pcap --callsign SYN* --fl 100: --limit 20',
    'decode traffic.pcap --flight SYN1629 --from 09:35 --to 09:35:30',
    'decode traffic.pcap --where nacp<9&&I140-100*I145>100 --fields packet,callsign,nacp,I140,I145 --limit 50',
    'decode traffic.pcap --where callsign=="TST*"||!(I090.NACP>=8) --fields packet,callsign,I090.NACP --limit 50',
    'decode traffic.pcap --fields source,address,status,I010.SIC,I090.*,RE.* --limit 50',
    'decode traffic.ast --fields utc,address,squawk,flightLevel,edition --format csv --decimal-comma --limit 20',
    'decode station-faulty.pcap --categories 23 --limit 50',
    'decode --hex 15000dc1112014db0034618330',
    'check faults.pcap --format json --fail-on warning --ignore stray-bytes',
    'stats incident.pcap --format csv --targets',
    `assess station-healthy.pcap --format json ${AREA}`,
    `assess station-faulty.pcap --format json ${AREA} --profile 3nm --require update-probability=0.5`,
    'assess incident.pcap --format json --expect 0/9',
    'compare incident.pcap incident.pcap --format json',
    'compare station-healthy.pcap station-faulty.pcap --format json',
    'compare traffic.ast faults.pcap --format json --ignore I021/010,077',
    'compare traffic.pcap faults.pcap --format jsonl --to 09:31',
    'compare edition-0.26.ast traffic.ast --format json',
    `report incident.pcap ${AREA} -o report.html`,
    'extract incident.pcap --only-problems --context 5 -o evidence.pcap',
    'extract traffic.pcap --flight SYN1629 -o flight.ast',
    ...['I021/090', '130 --edition 0.26', 'RE.SGV', 'I023/100', 'block-spliced'].map((topic) => `explain ${topic}`),
    'decode missing.pcap',
    'decode --no-such-option',
    'decode traffic.ast --where nacp<',
    'assess missing.pcap',
    'compare traffic.ast',
    'explain no-such-item',
  ];
}

function savedFile(file: string): { samples?: Record<string, unknown>; runs: { command: string }[] } {
  return JSON.parse(gunzipSync(readFileSync(join(PROMISES, file))).toString());
}

/** A sample that an earlier release has saved is only referred to. */
function savedSamples(samples: string[]): object {
  const earlier = readdirSync(PROMISES)
    .filter((file) => file.endsWith('.json.gz'))
    .map((file) => ({ release: file.split('.')[0], ...savedFile(file) }));
  return Object.fromEntries(
    samples.map((sample) => {
      const bytes = base64Of(sample);
      const holder = earlier.find(({ samples }) => samples?.[sample] === bytes);
      return [sample, holder ? { asIn: holder.release } : bytes];
    }),
  );
}

function stored(sample: string): object {
  const command = `decode ${sample} ${FIRST_RECORDS}`;
  const lines = run(command.split(' ')).stdout;
  for (const output of ['encoded.ast', 'encoded.pcap']) run(['encode', '-o', output], lines);
  run(['extract', sample, '--limit', '200', '-o', 'extracted.pcap']);
  const written = ['encoded.ast', 'encoded.pcap', 'extracted.pcap'].map((file) => ({
    file,
    bytes: base64Of(file),
    lines: run(['decode', file, '--fields', 'type,status,edition,offset,address,timeOfDay']).stdout,
  }));
  return { sample, command, written };
}

async function exportsOf(entryPoint: string): Promise<string[]> {
  return Object.keys(await import(pathToFileURL(resolve(checkout, 'dist', entryPoint)).href));
}

async function wholeRelease(samples: string[]): Promise<object> {
  const captures = samples.filter((sample) => !sample.endsWith('.geojson'));
  const commandNames = run(['--help']).stdout.match(/(?<=^ {2})(?!help|asterix021)[a-z]+/gm) ?? [];
  return {
    samples: savedSamples(samples),
    runs: commandsFor(captures).map(savedRun),
    stored: ['edition-0.26.ast', 'faults.pcap', 'station-faulty.pcap'].map(stored),
    options: Object.fromEntries(
      commandNames.map((command) => [command, run([command, '--help']).stdout.match(/(?<=^ {2}(-\w, )?)--?[a-z-]+/gm)]),
    ),
    problemCodes: Object.fromEntries(
      [...run(['explain']).stdout.matchAll(/│ ([a-z-]+) +│ (error|warning|notice) /g)].map((match) => match.slice(1)),
    ),
    entryPoints: Object.keys(JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).exports),
    exports: await exportsOf('index.js'),
    codecExports: await exportsOf('codec.js'),
  };
}

function matchingRuns(): object {
  const commands = savedFile(`${name.split('.')[0]}.json.gz`).runs.map(({ command }) => command);
  return { runs: commands.filter((command) => new RegExp(pattern).test(command)).map(savedRun) };
}

const samples = readdirSync(join(checkout, 'samples')).filter((file) => /\.(ast|pcap|geojson)$/.test(file));
for (const sample of samples) writeFileSync(join(folder, sample), readFileSync(join(checkout, 'samples', sample)));
const release = pattern ? matchingRuns() : await wholeRelease(samples);
writeFileSync(destination, gzipSync(JSON.stringify(release, undefined, 1), { level: 9 }));
rmSync(folder, { recursive: true });
