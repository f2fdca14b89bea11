import { fstatSync, statSync, writeSync } from 'node:fs';
import { PLAIN, printable, type Terminal } from '../render/text.js';

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];

/** The streams of `process` are slow to set up, so they are touched only if they can be a terminal. */
export function isTerminal(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    const isDevice = stats.isCharacterDevice() && stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
    return isDevice && streamOf(descriptor).isTTY === true;
  } catch {
    return false;
  }
}

function streamOf(descriptor: number): { isTTY?: boolean } {
  return descriptor === STDIN ? process.stdin : descriptor === STDOUT ? process.stdout : process.stderr;
}

function wantsColour(): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isTerminal(STDOUT);
}

export async function outputTerminal(): Promise<Terminal> {
  const columns = (isTerminal(STDOUT) && process.stdout.columns) || Number(process.env.COLUMNS) || 80;
  return {
    palette: wantsColour() ? await (await import('./colours.js')).colours() : PLAIN,
    columns: Math.max(20, columns),
  };
}

export function writeToStandardError(text: string): void {
  try {
    writeSync(STDERR, text);
  } catch {
    // There is nowhere left to say it.
  }
}

/** One line on standard error. */
export function say(line: string): void {
  writeToStandardError(`${printable(line)}\n`);
}

export function complain(line: string): void {
  say(`asterix021: ${line}`);
}
