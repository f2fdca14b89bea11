import { closeSync, fstatSync, openSync, realpathSync, renameSync, rmSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isatty } from 'node:tty';
import { reasonOf, STANDARD_INPUT } from '../capture/io/files.js';
import { EXIT, Failure, STOP_SIGNALS } from './failure.js';
import { Output } from './output.js';
import { STDIN, STDOUT } from './terminal.js';

function statsOf(file: string | number): Stats | undefined {
  try {
    return typeof file === 'number' ? fstatSync(file) : statSync(file);
  } catch {
    return undefined;
  }
}

/** Compares files, not names, so links and redirections are caught too. */
function refuseInputs(target: string, stats: Stats | undefined, inputs: readonly string[]): void {
  for (const input of stats?.isFile() ? inputs : []) {
    const other = statsOf(input === STANDARD_INPUT ? STDIN : input);
    if (other?.ino === stats?.ino && other?.dev === stats?.dev)
      throw new Failure(`${target} is also an input; choose another output`);
  }
}

export function openForWriting(path: string, name = path, flags = 'w', mode?: number): number {
  try {
    return openSync(path, flags, mode);
  } catch (error) {
    throw new Failure(`cannot write ${name}: ${reasonOf(error)}`);
  }
}

/** Dying of a signal would skip the removal, so a signal that nothing else handles becomes an exit. */
function removeAtExit(path: string): void {
  process.once('exit', () => rmSync(path, { force: true }));
  for (const signal of STOP_SIGNALS) {
    process.on(signal, () => process.listenerCount(signal) === 1 && process.exit(EXIT.interrupted));
  }
}

/** A file that appears whole or not at all: it is written under another name, and renamed on `commit`. */
export class OutputFile {
  readonly output: Output;
  /** For the summary. */
  outcome: string;
  private readonly name: string;
  private readonly descriptor: number;
  private readonly rename: [temporary: string, final: string] | undefined;

  /** The path `-` is standard output. */
  constructor(path: string, inputs: readonly string[]) {
    const existing = statsOf(path === '-' ? STDOUT : path);
    this.name = path === '-' ? 'standard output' : path;
    refuseInputs(this.name, existing, inputs.length > 0 ? inputs : [STANDARD_INPUT]);
    if (path === '-') this.descriptor = STDOUT;
    else if (existing && !existing.isFile()) this.descriptor = openForWriting(path);
    else {
      const final = existing ? realpathSync(path) : path;
      const temporary = join(dirname(final), `.${basename(final).slice(0, 100)}.${process.pid}.part`);
      this.descriptor = openForWriting(temporary, path, 'wx', existing?.mode);
      this.rename = [temporary, final];
      removeAtExit(temporary);
    }
    this.output = new Output(this.descriptor, this.name);
    this.outcome = `${this.name} was not written`;
  }

  refuseTerminal(): void {
    if (isatty(this.descriptor))
      throw new Failure('binary data is not written to a terminal; redirect the output, or give -o FILE');
  }

  async commit(): Promise<void> {
    await this.output.finish();
    try {
      if (this.descriptor !== STDOUT) closeSync(this.descriptor);
      if (this.rename) renameSync(...this.rename);
      this.outcome = `wrote ${this.name}`;
    } catch (error) {
      throw new Failure(`cannot write ${this.name}: ${reasonOf(error)}`);
    }
  }
}
