/** Where the name of an output leads, and whether what is there may be replaced. */

import { accessSync, constants, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { OutputError, reasonOf } from '../capture/errors.js';
import { captureIn } from './existing-capture.js';

export type Destination =
  /** One that the process was started with, as `/dev/stdout` names it. To open that again would undo a `>>`. */
  | { kind: 'descriptor'; descriptor: number }
  /** Also a named pipe. */
  | { kind: 'device' }
  /** `path` leads through no link. */
  | { kind: 'file'; path: string; existing: Stats | undefined };

/** The kinds of capture that we write. */
export type WrittenCapture = 'pcap' | 'raw';

const MAX_LINKS = 40;
const OWN_DESCRIPTORS = new RegExp(`^/(dev|proc/${process.pid}(/task/\\d+)?)/fd$`);

/** `capture` is what will be written, if that is a capture. Throws OutputError if it must not be written there. */
export function destinationOf(name: string, capture: WrittenCapture | undefined): Destination {
  try {
    const path = endOfLinks(name);
    if (OWN_DESCRIPTORS.test(dirname(path)) && /^\d+$/.test(basename(path)))
      return { kind: 'descriptor', descriptor: Number(basename(path)) };
    const existing = statSync(name, { throwIfNoEntry: false });
    // A name that ends in a slash is that of a directory, which the system will refuse.
    if (existing ? !existing.isFile() : name.endsWith('/')) return { kind: 'device' };
    if (existing) refuseToReplace(path, capture);
    return { kind: 'file', path, existing };
  } catch (error) {
    throw new OutputError(`cannot write ${name}: ${reasonOf(error)}`);
  }
}

/** Stops at a descriptor, which on Linux is a link too. */
function endOfLinks(name: string): string {
  let path = name;
  for (let links = 0; links < MAX_LINKS; links++) {
    path = join(realpathSync(dirname(path)), basename(path));
    const target = OWN_DESCRIPTORS.test(dirname(path)) ? undefined : linkTarget(path);
    if (target === undefined) break;
    path = resolve(dirname(path), target);
  }
  return path;
}

function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

function refuseToReplace(path: string, capture: WrittenCapture | undefined): void {
  // A rename would ask only the directory's permission.
  accessSync(path, constants.W_OK);
  // In `-o *.pcap`, with the output's name forgotten, the shell makes the first capture the output.
  const found = captureIn(path);
  if (found !== undefined && found !== capture)
    throw new Error(
      `it is a capture (${found}), and would be replaced by another kind of file; name another output, or delete it first`,
    );
}
