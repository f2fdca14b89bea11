import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, ENV, ROOT, shell } from '../cli.js';
import { scratchFolder } from '../tools.js';
import { runInSharedProcess } from './client.js';

const file = scratchFolder();
const outcome = ({ status, stdout, stderr }) => [status, stdout.toString(), stderr.toString()];
const shared = (words, timeout = 60_000) => runInSharedProcess({ words, cwd: ROOT, env: ENV }, timeout);

test('runs in the shared process give what processes of their own do, whatever ran before', () => {
  const commands = [
    ['check', 'samples/faults.pcap'],
    ['decode', 'samples/edition-0.26.ast', '--limit', '2'],
    ['extract', 'samples/faults.pcap', 'missing', '-o', file('never.ast')],
    ['decode'],
  ];
  const expected = commands.map((words) => outcome(cli(words, { ownProcess: true })));
  expect(expected.map(([status]) => status)).toEqual([1, 0, 2, 2]);
  expect([...commands, ...commands].map((words) => outcome(shared(words)))).toEqual([...expected, ...expected]);
  expect(readdirSync(file(''))).toEqual([]);
});

test('a run that does not end is killed, and the next one is not affected', () => {
  const fifo = file('fifo');
  expect(shell(`mkfifo ${fifo}`).status).toBe(0);
  expect(shared(['decode', fifo], 200).status).toBe(null);
  expect(outcome(shared(['--version']))).toEqual([0, expect.stringMatching(/^\d+\.\d+\.\d+\n$/), '']);
});
