import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../samples/random.js';
import { EDITIONS, layoutOf, REF_EDITIONS } from '../../src/codec/editions.js';
import { encodeRecord } from '../../src/codec/encoder.js';
import { columnReader, plainFieldAt } from '../../src/codec/field-reader.js';
import { severityOf } from '../../src/codec/problems.js';
import { readRecord } from '../../src/codec/reader.js';
import { ANY_PROBLEM, BROKEN, SCANNED_NOTICES, scannedLength } from '../../src/codec/scan/flags.js';
import { createItemStarts } from '../../src/codec/scan/item-starts.js';
import { createBulkScanner, scannerOf } from '../../src/codec/scan/scanner.js';
import { descendantsOf } from '../../src/codec/structure.js';
import { callsignText, octalText, round10 } from '../../src/codec/values.js';
import { Batch } from '../../src/render/json/batch.js';
import { itemsWriterOf } from '../../src/render/json/items-writer.js';
import { valueAt } from '../../src/select/fields.js';
import { mutated } from '../support/properties.js';
import { randomItems } from '../support/random-items.js';

const LAYOUTS = EDITIONS.flatMap((edition) =>
  (edition === '2.7' ? REF_EDITIONS : ['1.5']).map((ref) => [edition, ref]),
);
const forSeeds = (check, numRuns) =>
  fc.assert(
    fc.property(fc.noShrink(fc.integer()), (seed) => check(new Random(seed))),
    { numRuns },
  );
function asJsonValue({ bits, content: { kind } }, value) {
  if (Number.isNaN(value)) return undefined;
  if (kind === 'hex')
    return value
      .toString(16)
      .toUpperCase()
      .padStart(bits / 4, '0');
  return { octal: octalText, callsign: callsignText }[kind]?.(value) ?? round10(value);
}
const { output, outputView } = new Batch();

test.each(LAYOUTS)('edition %s, REF %s: items come back from their bytes', (edition, ref) => {
  const layout = layoutOf(edition, ref);
  forSeeds((random) => {
    const items = randomItems(layout, random);
    const bytes = encodeRecord(layout, items);
    expect(readRecord(layout, bytes, 0, bytes.length)).toMatchObject({ complete: true, end: bytes.length });
    expect(JSON.stringify(readRecord(layout, bytes, 0, bytes.length).items)).toBe(JSON.stringify(items));
  }, 100);
});

test.each(LAYOUTS)(
  'edition %s, REF %s: the compiled code agrees with the reader, on damaged records too',
  (edition, ref) => {
    const layout = layoutOf(edition, ref);
    const scanners = [scannerOf(layout), createBulkScanner(layout, 3)];
    const itemStarts = createItemStarts();
    const paths = descendantsOf(layout.record).flatMap(([path]) =>
      plainFieldAt(layout, path)?.bits <= 48 ? path : [],
    );
    const readColumns = columnReader(paths);
    forSeeds((random) => {
      const bytes = new Uint8Array(
        mutated(encodeRecord(layout, randomItems(layout, random)), random, random.integer(0, 2)),
      );
      const reading = readRecord(layout, bytes, 0, bytes.length);
      const isClean = reading.problems.every(({ code }) => severityOf(code) === 'notice');
      for (const scanner of scanners) {
        const scan = scanner(bytes, 0, bytes.length, itemStarts);
        expect([!(scan & BROKEN), !(scan & ANY_PROBLEM)]).toEqual([reading.complete, isClean]);
        if (reading.complete) expect(scannedLength(scan)).toBe(reading.end);
        if (reading.complete) {
          const columns = readColumns({ layout, bytes, start: 0, itemStarts });
          expect(paths.map((path, index) => asJsonValue(plainFieldAt(layout, path), columns[index]))).toEqual(
            paths.map((path) => valueAt(reading.items, path.split('.'))),
          );
        }
        if (!isClean) continue;
        expect(new Set(SCANNED_NOTICES.filter((_, bit) => scan & (1 << bit)))).toEqual(
          new Set(reading.problems.map(({ code }) => code)),
        );
      }
      if (isClean)
        expect(Buffer.from(output.subarray(0, itemsWriterOf(layout)(bytes, 0, outputView, 0))).toString()).toBe(
          JSON.stringify(reading.items),
        );
    }, 400);
  },
);

test('generated code is named and indented', () => {
  const source = String(itemsWriterOf(layoutOf('2.7')));
  expect(source).toMatch(/^function writeItems\(/);
  expect(source).toMatch(/^ {4}if \(present0 & 0x80\) \/\* I010 \*\/ \{\n {6}\S/m);
});
