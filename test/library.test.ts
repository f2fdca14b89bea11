import { createReadStream, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../src/index.js';
import { cli } from './support/cli.js';

const FAULTS = 'samples/faults.pcap';

test('it exports little', () => {
  expect(Object.keys(library).sort()).toEqual(['EncodeError', 'InputError', 'decode', 'decodeStream', 'encode']);
});

test('it gives what the command prints, with no undefined keys', async () => {
  const { lines } = cli(['decode', FAULTS]);
  expect(library.decode(readFileSync(FAULTS))).toStrictEqual(lines);
  const streamed = [];
  for await (const line of library.decodeStream(createReadStream(FAULTS, { highWaterMark: 999 }))) streamed.push(line);
  expect(streamed).toStrictEqual(lines);
});

test('a caller may reuse its buffer', async () => {
  const whole = readFileSync(FAULTS);
  const buffer = Buffer.alloc(100);
  const chunks = async function* () {
    for (let start = 0; start < whole.length; start += 100) yield buffer.subarray(0, whole.copy(buffer, 0, start));
  };
  const streamed = [];
  for await (const line of library.decodeStream(chunks())) streamed.push(line);
  expect(streamed).toEqual(library.decode(whole));
});

test('a wrong option or an archive is refused', () => {
  expect(() => library.decode(new Uint8Array(), { edition: 2.1 })).toThrow(
    'edition is 2.1; expected one of the strings',
  );
  expect(() => library.decode(Buffer.from('PK\x03\x04'))).toThrow(library.InputError);
});
