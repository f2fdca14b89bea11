import { expect, test } from 'vitest';
import { block, join, record2, uint } from '../support/bytes.js';
import { cli } from '../support/cli.js';
import { frame, pcap } from '../support/packets.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
/** At 45 N 22.5 E, so many seconds after 13:20. */
const report = (seconds, items) =>
  block(record2({ I073: uint(128 * (48000 + seconds), 3), I130: '200000 100000', I170: '042831 820820', ...items }));
const kmlOf = (...blocks) =>
  cli(['decode', '--format', 'kml'], { input: pcap(blocks.map((payload) => frame(payload))) }).stdout;
const all = (text, tag) => [...text.matchAll(new RegExp(`<${tag}>(.*?)</${tag}>`, 'gs'))].map(([, inner]) => inner);

test('a track has heights in metres, and times on the day of the capture', () => {
  // 10,000 ft at FL 90; FL 100 alone; no height at all; on the ground
  const kml = kmlOf(
    report(0, { I140: '0640', I145: '0168' }),
    report(1.5, { I145: '0190' }),
    report(2, {}),
    report(3, { I040: '09 40' }),
  );
  expect(all(kml, 'gx:coord')).toEqual(['22.5 45 3048', '22.5 45 3352.8', '22.5 45 3352.8', '22.5 45 0']);
  expect(all(kml, 'when').slice(0, 2)).toEqual(['2019-06-08T13:20:00.000Z', '2019-06-08T13:20:01.500Z']);
  expect(all(kml, 'altitudeMode')).toEqual(['absolute', 'clampToGround']);
});

test('a new callsign is a new flight', () => {
  const kml = kmlOf(report(0, {}), report(1, { I170: '081820 820820' }));
  expect(all(kml, 'Placemark').map((placemark) => all(placemark, 'name')[0])).toEqual(['AB 1 ABCDEF', 'BA ABCDEF']);
});

test('a problem is a point, whose text stays text', () => {
  const path = file('<b>&.ast', join(report(0, {}), report(1, { I145: '7fff' }), report(2, {}), 'ffff'));
  const { stdout, stderr } = cli(['decode', path, 'samples/edition-0.26.ast', '--format', 'kml']);
  const [point] = all(stdout, 'Placemark').filter((placemark) => placemark.includes('out-of-range'));
  expect(all(point, 'coordinates')).toEqual(['22.5,45,0']);
  expect(point).toContain('&#38;#60;b&#38;#62;&#38;#38;.ast');
  expect(stderr).toContain('no point marks 1 problem without a position; the input has no dates');
});

test('positions with no time make a line', () => {
  const input = join(report(0, { I073: undefined }), report(0, { I073: undefined, I130: '200000 100001' }));
  expect(all(cli(['decode', '--format', 'kml'], { input }).stdout, 'LineString')[0]).toContain(
    '22.5,45,0 22.5000215,45,0',
  );
});
