import { expect, test } from 'vitest';
import { PLAIN } from '../../src/render/text.js';
import { HexDumpPrinter } from '../../src/render/views/hex-dump.js';
import { printed } from '../support/analyse.js';
import { block, record2 } from '../support/bytes.js';

test.each([
  [{ RE: '04 04 01 20' }, /PS3.VAL = 2 .*: not given/],
  [{ RE: '04 04 01 a0' }, /PS3.VAL = 2 .*: (?!not given)\w/],
  [{ RE: '04 80 0000' }, /800 hPa or less/],
  [{ RE: '04 80 0fff' }, /1209.5 hPa or more/],
  [{ I160: 'ffff 0000', I072: '000000' }, /GS = .* kt or more/],
  [{ I155: 'c001' }, /BVR = -.*or less/],
  [{ I260: 'e2c0000532848c' }, /corrective.*address 4CA123/s],
  [{ I260: 'e2000000000000' }, /no advisory is active/],
])('%j means %s', (items, meaning) => {
  const text = printed((out) => new HexDumpPrinter(PLAIN, out), block(record2(items)), { edition: '2.7' });
  expect(text).toMatch(meaning);
});
