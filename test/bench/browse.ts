/** Times `browse` in tmux, from outside: from the keys that are sent to the screen that shows their effect. */

import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { BIN } from '../support/cli.js';
import { openTerminal } from '../support/tmux.js';
import { median } from './measure.js';
import { node } from './rows.js';

const [ROUNDS, BETWEEN_KEYS_MS] = [4, 100];
/** In this order, each changes the panes. */
const MOVES = ['j', 'NPage', 'End', 'Home', 'n', 'Tab', 'j', 'BTab', '?', 'Escape'];

export interface BrowseFigures {
  /** In milliseconds. */
  firstScreen: number;
  keysWhileReading: number[];
  keys: number[];
  keysWhileSelecting: number[];
  /** In seconds. */
  reading: number;
  selecting: number;
  /** NaN where the system does not say. */
  megabytes: number;
}

function peakMegabytes(pid: string): number {
  try {
    return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024) / 1e6;
  } catch {
    return Number.NaN;
  }
}

/** Runs tmux's commands over one connection, as starting a client for each would take longer than a key does. */
function connect(socket: string): (command: string) => Promise<string> {
  const client = spawn('tmux', ['-u', '-S', socket, '-C', 'attach', '-f', 'no-output,ignore-size']);
  const waiting: ((answer: string) => void)[] = [];
  let answer = '';
  createInterface(client.stdout).on('line', (line) => {
    if (/^%(end|error) \d+ \d+ 1$/.test(line)) waiting.shift()(answer);
    answer = line.startsWith('%begin ') ? '' : `${answer}${line}\n`;
  });
  return (command) => new Promise((resolve) => waiting.push(resolve) && client.stdin.write(`${command}\n`));
}

export async function measureBrowse(capture: string, socket: string): Promise<BrowseFigures> {
  const terminal = openTerminal(socket);
  const tmux = connect(socket);
  const screen = (): Promise<string> => tmux('capture-pane -p');
  const until = async (isShown: (screen: string) => boolean, pause: number): Promise<void> => {
    for (const started = Date.now(); !isShown(await screen()); await setTimeout(pause))
      if (Date.now() - started > 600_000) throw new Error(`no answer:\n${await screen()}`);
  };
  const timed = async (keys: string, isShown: (screen: string) => boolean): Promise<number> => {
    const started = performance.now();
    await tmux(`send-keys ${keys}`);
    await until(isShown, 1);
    return performance.now() - started;
  };
  // The title and the status change by themselves while work goes on.
  const panesOf = (text: string): string => text.split('\n').slice(1, -3).join('\n');
  const press = async (key: string): Promise<number> => {
    await setTimeout(BETWEEN_KEYS_MS);
    const before = panesOf(await screen());
    return timed(key, (text) => panesOf(text) !== before);
  };
  const pressWhile = async (sign: string): Promise<number[]> => {
    const times: number[] = [];
    while ((await screen()).includes(sign)) times.push(await press('j'));
    return times;
  };
  try {
    await terminal.until('exit 0');
    terminal.type(`exec ${node(BIN, 'browse', capture)}`);
    const started = performance.now();
    const firstScreen = await timed('Enter', (text) => text.includes('FSPEC'));
    const keysWhileReading = await pressWhile('reading');
    const reading = (performance.now() - started) / 1000;
    const keys: number[] = [];
    for (const key of Array(ROUNDS).fill(MOVES).flat()) {
      // A feed may have no problem to go to.
      if (key !== 'n' || !/ 0 errors, 0 warn/.test(await screen())) keys.push(await press(key));
    }
    terminal.type('/not flightLevel < 100');
    const asked = performance.now();
    await timed('Enter', (text) => text.includes('selected by'));
    const keysWhileSelecting = await pressWhile('looked at');
    const selecting = (performance.now() - asked) / 1000;
    const megabytes = peakMegabytes(terminal.ask('pane_pid'));
    return { firstScreen, keysWhileReading, keys, keysWhileSelecting, reading, selecting, megabytes };
  } finally {
    terminal.close();
  }
}

/** Times are medians over the runs, and those of keys over all presses. */
export function browseText(runs: BrowseFigures[]): string {
  const of = (figure: keyof BrowseFigures): number[] => runs.flatMap((run) => run[figure]);
  const keys = (figure: keyof BrowseFigures): string =>
    of(figure).length > 0
      ? `${median(of(figure)).toFixed(0)} ms (slowest ${Math.max(...of(figure)).toFixed(0)})`
      : 'not timed';
  return [
    `first screen ${median(of('firstScreen')).toFixed(0)} ms`,
    `a key ${keys('keys')}, while reading ${keys('keysWhileReading')}, while selecting ${keys('keysWhileSelecting')}`,
    `all read in ${median(of('reading')).toFixed(1)} s, selected in ${median(of('selecting')).toFixed(1)} s`,
    `${Math.round(Math.max(...of('megabytes')))} MB`,
  ].join('; ');
}
