import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { Random } from '../../samples/random.js';
import { block, blockOf, join, record2 } from '../support/bytes.js';
import { assertSameLines, carefulTexts } from '../support/careful-lines.js';
import { BIN, ENV, ROOT } from '../support/cli.js';
import { mixedStream } from '../support/mixed-streams.js';
import { scratchFolder } from '../support/tools.js';

const LINES_BEFORE_WORKERS = 64 * 1024;

/**
 * Tiny records are the cheapest way to the lines that start the workers, and to 4 MiB of output more, at which the run
 * waits for its reader. Large blocks of another category then make the 32 MiB that the framing thread needs.
 */
function largeMixedStream() {
  const tiny = join(block(Array(100).fill(record2())), block('8014db'));
  const foreign = blockOf(48, 'e0', Buffer.alloc(60_000));
  const options = { container: 'raw', edition: '2.7', recordsPerBlock: 5, reports: 2000 };
  return join(Array(900).fill(tiny), Array(560).fill(foreign), mixedStream(new Random(22), options, 0.1).input);
}

const input = largeMixedStream();
const path = scratchFolder()('mixed.ast', input);
const wanted = [...carefulTexts(input, { edition: '2.7' }), ''];

/** It stops reading until a worker is ready, or a run this short would end without any. */
async function decoded(jobs) {
  const preload = ['--require', `${ROOT}test/support/announce-workers.cjs`];
  const words = ['decode', path, '--edition', '2.7', '--jobs', String(jobs)];
  const child = spawn(process.execPath, [...preload, BIN, ...words], { env: ENV });
  const exit = once(child, 'close');
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const lines = [''];
  for await (const text of child.stdout.setEncoding('utf8')) {
    lines.push(...(lines.pop() + text).split('\n'));
    while (jobs > 1 && lines.length > LINES_BEFORE_WORKERS && !stderr.includes('worker ready'))
      await once(child.stderr, 'data');
  }
  const [status] = await exit;
  return { status, lines, work: ['framed', 'rendered'].filter((event) => stderr.includes(`worker ${event}`)) };
}

test.each([
  [1, []],
  [2, ['rendered']],
  [4, ['framed', 'rendered']],
])('--jobs %d writes what the careful reader gives for a large mixed stream', async (jobs, wantedWork) => {
  const { status, lines, work } = await decoded(jobs);
  assertSameLines(lines, wanted, 'JSON lines');
  expect({ status, work }).toEqual({ status: 0, work: wantedWork });
});
