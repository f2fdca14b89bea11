/** Each .json.gz here is what one release printed and wrote, saved by scripts/save-release.ts. None is ever edited. */

import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { PROBLEMS } from '../../src/codec/problems.js';
import * as library from '../../src/index.js';
import { cli, jsonLines } from '../support/cli.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const releases = readdirSync(new URL('.', import.meta.url))
  .filter((name) => name.endsWith('.json.gz'))
  .map((name) => [name, JSON.parse(gunzipSync(readFileSync(new URL(name, import.meta.url))).toString())]);

/** Wording is for people, and is no promise. */
const withoutWording = (text) => text.replace(/"(message|evidence)": ?"([^"\\]|\\.)*"/g, '"$1":""');

/** As values that `toMatchObject` can compare: every released key and value must be there, and more may be. */
function promised(command, stdout) {
  if (!/^(decode|check|stats)/.test(command)) return [];
  if (command.includes('--format csv')) return stdout.split('\r\n');
  const isOneValue = /--format (geo)?json\b/.test(command);
  return isOneValue ? JSON.parse(withoutWording(stdout)) : jsonLines(withoutWording(stdout));
}

/** Results that a release had wrong. Each function turns what it printed into what is right. */
const CORRECTIONS = {
  // It left out the position jump in block 67, which is the third problem.
  'decode faults.pcap --strict --only-problems --limit 3': (lines) => lines.splice(2, 1, { block: 67 }),
  // It left a record out of the figures that only lacks its address.
  'stats faults.pcap --format json --targets': ({ sources: [source] }) => {
    for (const figure of ['captureDelay', 'latency']) source[figure].count++;
    for (const [figure, code] of Object.entries({ mopsVersions: 2, nacp: 8, nic: 7, sil: 3 })) source[figure][code]++;
  },
};

describe.each(releases)('the promises of %s', (name, release) => {
  const run = (command, input?) => {
    for (const [sample, bytes] of Object.entries(release.samples)) file(sample, Buffer.from(bytes, 'base64'));
    return cli(command.split(' '), { cwd: file(''), input });
  };

  test.each(release.runs)('$command gives all that it gave', ({ command, status, stdout }) => {
    const today = run(command);
    expect(today.status).toBe(status);
    const expected = promised(command, stdout);
    if (name.startsWith('084bab2')) CORRECTIONS[command]?.(expected);
    expect(promised(command, today.stdout)).toMatchObject(expected);
  });

  test.each(release.stored)('the stored lines of $sample encode to the same bytes', ({ sample, written }) => {
    const lines = release.runs.find(({ command }) => command === `decode ${sample}`).stdout;
    for (const { file: output, bytes } of written.filter(({ file }) => file.startsWith('encoded'))) {
      expect(run(`encode -o ${output}`, lines).status).toBe(0);
      expect(readFileSync(file(output)).toString('base64')).toBe(bytes);
    }
    expect(Buffer.from(library.encode(jsonLines(lines))).toString('base64')).toBe(written[0].bytes);
  });

  test.each(release.stored)('the files written from $sample open whole', ({ written }) => {
    for (const { bytes, lines } of written) {
      const today = run('decode --fields type,status,edition,offset,address,timeOfDay', Buffer.from(bytes, 'base64'));
      expect(today.lines).toEqual(jsonLines(lines));
    }
  });

  test.each(Object.entries(release.options))('%s has its options', (command, options) => {
    expect(cli([command, '--help']).stdout.split(/[\s,]+/)).toEqual(expect.arrayContaining(options));
  });

  test('problem codes keep their names and severities', () => {
    const severities = Object.entries(PROBLEMS).map(([code, { severity }]) => [code, severity]);
    expect(Object.fromEntries(severities)).toMatchObject(release.problemCodes);
  });

  test('the library has its exports', () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(release.exports));
  });
});
