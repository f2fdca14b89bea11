/** A whole block is whole, whatever the bytes of its records look like, and however many records it has. */

import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { chunks } from '../simulator/containers.js';
import { blocks, datagrams } from '../simulator/packing.js';
import { scenarioOf } from '../simulator/scenario.js';
import { feed } from '../support/analyse.js';
import { record0, record2 } from '../support/bytes.js';
import { assertSameLines } from '../support/careful-lines.js';
import { assertAllClear } from '../support/sound-properties.js';

const TICKS_PER_DAY = 86400 * 128;
const PACKINGS = ['raw', 'pcap'].flatMap((container) => [1, 16, 17, 50, Infinity].map((size) => [size, container]));

function packed(records, recordsPerBlock, container) {
  const maxBytes = container === 'raw' ? 65535 : 65507;
  const scenario = scenarioOf(1, { recordsPerBlock, container, maxBytes, holdSeconds: Infinity, blocksPerDatagram: 1 });
  const timed = records.map(({ bytes, time = 0 }) => ({ category: 21, bytes, time }));
  return Buffer.concat([...chunks(datagrams(blocks(timed, scenario), scenario), scenario)]);
}

/** The bytes of each record, with its edition and its problems. Damage shows as its code. */
function findingsOf(input) {
  const [records, texts] = [[], []];
  const record = ({ bytes, start, end, layout, problems }) => {
    const copy = Buffer.from(bytes.subarray(start, end));
    records.push({ bytes: copy });
    texts.push(`${copy.toString('hex')} ${layout.edition} ${problems.map(({ code }) => code)}`);
  };
  feed({ record, damage: ({ problem }) => texts.push(problem.code) }, input);
  return { records, texts };
}

/**
 * Records through one day that end in I021/077. The first byte of the time takes each of its values, and the others
 * take each of theirs while the first looks like the category of a block.
 */
function recordsThroughTheDay() {
  const template = record2({ I077: '000000' });
  const records = [];
  const stepAt = (ticks) => ([21, 23, 48].includes(ticks >> 16) ? 127 : Math.min(3217, 0x10000 - (ticks & 0xffff)));
  for (let ticks = 0; ticks < TICKS_PER_DAY; ticks += stepAt(ticks)) {
    const bytes = Buffer.from(template);
    bytes.writeUIntBE(ticks, bytes.length - 3, 3);
    records.push({ bytes, time: ticks / 128 });
  }
  return records;
}

/**
 * Records that end in SP, with a category at each of its last eight bytes. The LEN after it reaches the end of its
 * own record, of the next, or of the 17th, or is the least or the most that a LEN can be.
 */
function recordsWithHeaderLikeEnds(build) {
  const template = build({ SP: `09${'00'.repeat(8)}` });
  const { length } = template;
  return [1, 2, 3, 4, 5, 6, 7, 8].flatMap((fromEnd) =>
    [21, 48].flatMap((category) =>
      [fromEnd, fromEnd + length, fromEnd + 17 * length, 3, 0xffff].flatMap((claimed) => {
        const bytes = Buffer.from(template);
        Buffer.of(category, claimed >> 8, claimed).copy(bytes, length - fromEnd);
        return Array(50).fill({ bytes });
      }),
    ),
  );
}

const throughTheDay = recordsThroughTheDay();

test('the records through the day have each value of each time byte', () => {
  const valuesAt = (records, fromEnd) => new Set(records.map(({ bytes }) => bytes.at(-fromEnd))).size;
  const headerLike = throughTheDay.filter(({ bytes }) => bytes.at(-3) === 21);
  expect([valuesAt(throughTheDay, 3), valuesAt(headerLike, 2), valuesAt(headerLike, 1)]).toEqual([169, 256, 256]);
});

describe.each([
  ['each value of each time byte', throughTheDay, '2.7'],
  ['bytes like a header near the end of a record', recordsWithHeaderLikeEnds(record2), '2.7'],
  ['the same in edition 0.26', recordsWithHeaderLikeEnds(record0), '0.26'],
])('%s', (_name, records, edition) => {
  const sent = records.map(({ bytes }) => `${bytes.toString('hex')} ${edition} `);
  test.each(PACKINGS)('costs no record in blocks of %d, %s', async (size, container) => {
    const input = packed(records, size, container);
    await assertAllClear(input, records.length);
    assertSameLines(findingsOf(input).texts, sent, 'the records');
  });
});

/** The folder that holds the real recordings, which are not in the repository. */
const RECORDINGS = process.env.ASTERIX021_RECORDINGS;

describe.each(['barcelona-ed0.23.ast', 'barcelona-ed2.1.ast', 'zurich-final.ff'])('the real records of %s', (name) => {
  test('read the same when they are repacked into larger blocks', ({ skip }) => {
    skip(
      !RECORDINGS || !existsSync(`${RECORDINGS}/${name}`),
      `set ASTERIX021_RECORDINGS to a folder that holds ${name}`,
    );
    const { records, texts } = findingsOf(readFileSync(`${RECORDINGS}/${name}`));
    expect(records.length).toBeGreaterThan(5000);
    for (const [size, container] of [
      [17, 'raw'],
      [50, 'pcap'],
      [Infinity, 'raw'],
    ])
      assertSameLines(findingsOf(packed(records, size, container)).texts, texts, `blocks of ${size}, ${container}`);
  });
});
