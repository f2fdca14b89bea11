/** The bytes that keys and the mouse send. */

import { openSync } from 'node:fs';
import { PassThrough, type Readable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { isatty, ReadStream } from 'node:tty';
import { STDIN } from '../capture/io/files.js';

const ESCAPE = '\x1b';
/** A mouse report of the old kind, a control sequence, a key of the keypad, or one character. */
const KEY = new RegExp(`${ESCAPE}(\\[M...|\\[[0-?]*[ -/]*[@-~]|O.)|.`, 'gsu');
/** A slow line may bring the rest of a control sequence later. */
const UNFINISHED = new RegExp(`${ESCAPE}\\[[0-?]{0,32}$`);

/** Where standard input is the data, the keys come from the terminal itself. Undefined if there is none. */
export function openKeyboard(): ReadStream | undefined {
  if (isatty(STDIN)) return process.stdin;
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
  } catch {
    return undefined;
  }
}

/**
 * Gives each key as a chunk of its own, in valid UTF-8. terminal-kit drops the rest of a chunk after a sequence that it
 * does not know, takes Escape and the next key for Alt and that key, and never returns from a stray byte.
 */
export function oneKeyAtATime(keyboard: Readable): Readable {
  const keys = new PassThrough({ objectMode: true });
  const decoder = new StringDecoder();
  let unfinished = '';
  keyboard.on('data', (bytes: Buffer) => {
    const text = unfinished + decoder.write(bytes);
    unfinished = UNFINISHED.exec(text)?.[0] ?? '';
    for (const key of text.slice(0, text.length - unfinished.length).match(KEY) ?? []) keys.write(Buffer.from(key));
  });
  return keys;
}
