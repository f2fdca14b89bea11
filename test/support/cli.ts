import { spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { runInSharedProcess } from './shared-process/client.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = `${ROOT}bin/asterix021.js`;

const { NO_COLOR: _a, FORCE_COLOR: _b, COLUMNS: _c, NODE_EXTRA_CA_CERTS: _d, ...neutral } = process.env;
export const ENV = neutral;

const TIMEOUT_MS = 60_000;

export function jsonLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

function result({ status, stdout, stderr }) {
  return {
    status,
    bytes: stdout,
    stderr: stderr.toString(),
    get stdout() {
      return stdout.toString();
    },
    get lines() {
      return jsonLines(stdout.toString());
    },
    get json() {
      return JSON.parse(stdout.toString());
    },
  };
}

function runSync(command, words, { input = '', env = {}, cwd = ROOT } = {}) {
  return result(
    spawnSync(command, words, { input, cwd, env: { ...ENV, ...env }, maxBuffer: 2 ** 30, timeout: TIMEOUT_MS }),
  );
}

/** These use sockets, timers, threads, a terminal or standard input. */
const NEEDS_OWN_PROCESS = /^(browse$|replay$|udp:|tcp:|--duration|--jobs|-$|\/dev\/)/;

/**
 * Runs the built CLI to its end. A command that needs only files shares a process with others, as a new one
 * spends most of a short run on warming up. `ownProcess`, or OWN_PROCESSES=1 for all tests, gives it a new one.
 */
export function cli(words, { ownProcess = false, ...options } = {}) {
  const { input, env = {}, cwd = ROOT } = options;
  const isAlone =
    ownProcess ||
    process.env.OWN_PROCESSES ||
    input !== undefined ||
    Object.keys(env).length > 0 ||
    words.some((word) => NEEDS_OWN_PROCESS.test(word));
  if (isAlone) return runSync(process.execPath, [BIN, ...words], options);
  return result(runInSharedProcess({ words: words.map(String), cwd, env: ENV }, TIMEOUT_MS));
}

/** Runs a shell line in which `asterix021` is the built CLI. */
export function shell(line, options?) {
  return runSync(
    'bash',
    ['-o', 'pipefail', '-c', `asterix021() { '${process.execPath}' '${BIN}' "$@"; }\n${line}`],
    options,
  );
}

/** Starts the built CLI, for tests that talk to it while it runs. */
export function start(words) {
  const child = spawn(process.execPath, [BIN, ...words], { cwd: ROOT, env: ENV });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (text) => {
      seen[name] += text;
    });
  }
  const exit = once(child, 'close').then(([status]) => result({ status, ...seen }));
  const until = async (name, test) => {
    while (!test(seen[name])) {
      if (await Promise.race([once(child[name], 'data').then(() => false), exit]))
        throw new Error(`it ended early: ${seen.stderr}`);
    }
  };
  return { child, exit, until, untilLines: (count) => until('stdout', (text) => text.split('\n').length > count) };
}

export async function freePort() {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}
