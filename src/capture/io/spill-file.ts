import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OutputError, reasonOf } from '../errors.js';

/** A temporary file for what does not fit in memory. It is made when it is first written, and never outlives us. */
export class SpillFile {
  length = 0;
  private descriptor: number | undefined;

  /** Gives where the bytes start. */
  append(bytes: Uint8Array): number {
    const start = this.length;
    try {
      this.descriptor ??= openUnnamed();
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, start + done);
    } catch (error) {
      throw new OutputError(
        `cannot write a temporary file in ${tmpdir()}: ${reasonOf(error)}; TMPDIR names another place`,
      );
    }
    this.length += bytes.length;
    return start;
  }

  read(start: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length; ) {
      const count = readSync(this.descriptor as number, bytes, done, length - done, start + done);
      if (count === 0) throw new OutputError('a temporary file has been cut short');
      done += count;
    }
    return bytes;
  }
}

/** Its name is removed at once, so that not even a kill leaves it behind. Windows may refuse that while it is open. */
function openUnnamed(): number {
  const folder = mkdtempSync(join(tmpdir(), 'asterix021-'));
  const descriptor = openSync(join(folder, 'spill'), 'wx+', 0o600);
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  try {
    remove();
  } catch {
    process.once('exit', () => {
      closeSync(descriptor);
      remove();
    });
  }
  return descriptor;
}
