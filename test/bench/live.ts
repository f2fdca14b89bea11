import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { BIN, freePort } from '../support/cli.js';

export interface LiveResult {
  lines: number;
  seconds: number;
  summary: string;
}

/** Replays a capture at `decode` over loopback, and counts the lines that come out of its pipe. */
export async function measureLive(capture: string): Promise<LiveResult> {
  const url = `udp://127.0.0.1:${await freePort()}`;
  const listener = spawn(process.execPath, [BIN, 'decode', url, '--duration', '600']);
  let [lines, summary] = [0, ''];
  listener.stdout.on('data', (chunk: Buffer) => {
    for (let index = chunk.indexOf(10); index >= 0; index = chunk.indexOf(10, index + 1)) lines++;
  });
  await once(listener.stderr, 'data');
  listener.stderr.on('data', (text) => {
    summary += text;
  });

  const started = performance.now();
  await once(spawn(process.execPath, [BIN, 'replay', capture, url], { stdio: 'ignore' }), 'exit');
  const seconds = (performance.now() - started) / 1000;
  await sleep(500);
  listener.kill('SIGINT');
  await once(listener, 'close');
  return { lines, seconds, summary: summary.trim() };
}
