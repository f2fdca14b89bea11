import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { printable } from '../../base/printable.js';
import { STDERR, STDOUT } from '../../capture/io/files.js';
import { type Palette, PLAIN, type Terminal } from '../../render/text.js';

function wantsColour(): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isatty(STDOUT);
}

async function colours(): Promise<Palette> {
  const { Chalk } = await import('chalk');
  const { red, yellow, blue, green, bold, cyan, dim } = new Chalk({ level: 1 });
  return { error: red, warning: yellow, notice: blue, ok: green, heading: bold, name: cyan, dim };
}

/** A file gets no colour, and not the width of the terminal. */
export async function outputTerminal(isForFile = false): Promise<Terminal> {
  const columns = (!isForFile && isatty(STDOUT) && process.stdout.columns) || Number(process.env.COLUMNS) || 80;
  return { palette: !isForFile && wantsColour() ? await colours() : PLAIN, columns: Math.max(20, columns) };
}

/** A terminal is written through Node's stream, which converts UTF-8 for a Windows console. */
export function writeToStandardError(text: string): void {
  try {
    if (isatty(STDERR)) process.stderr.write(text);
    else writeSync(STDERR, text);
  } catch {
    // There is nowhere left to say it.
  }
}

/** Windows writes to a console in the background, so an exit must wait for it. */
export async function finishStandardError(): Promise<void> {
  if (isatty(STDERR)) await new Promise((resolve) => process.stderr.write('', resolve));
}

/** One line on standard error. */
export function say(line: string): void {
  writeToStandardError(`${printable(line)}\n`);
}

export function complain(line: string): void {
  say(`asterix021: ${line}`);
}
