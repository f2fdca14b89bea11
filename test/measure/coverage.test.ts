import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Assessment } from '../../src/measure/assess/assessment.js';
import { Reference } from '../../src/measure/assess/checks/detection/reference.js';
import { lacksEvidence } from '../../src/measure/assess/coverage/evidence.js';
import { Cursor, Grid } from '../../src/measure/assess/coverage/grid.js';
import { rateSources } from '../../src/measure/assess/rating.js';
import { coverageJson, referenceNotes } from '../../src/render/assess/coverage-json.js';
import { coverageLines } from '../../src/render/assess/coverage-text.js';
import { Filter } from '../../src/select/filters.js';
import { Selection } from '../../src/select/selection.js';
import { scenarioOf } from '../simulator/scenario.js';
import { streamOf } from '../simulator/simulate.js';
import { bearingTo, milesBetween, travel } from '../simulator/sphere.js';
import { feedTraffic } from '../support/analyse.js';
import { cli } from '../support/cli.js';

const SITE = { lat: 48, lon: 11 };
const NEIGHBOUR = { SAC: 9, SIC: 9 };
const VOLUME = { fl: [50, 600] };
const USUAL = {
  site: SITE,
  start: 36_000,
  seconds: 200,
  density: 'enRoute',
  targets: 40,
  rangeNm: 160,
  period: 4,
  edition: '2.6',
  source: { SAC: 1, SIC: 2 },
  items: Object.fromEntries(
    '010 030 040 073 075 077 080 090 130 132 145 160 210 400'.split(' ').map((item) => [`I${item}`, 1]),
  ),
  container: 'raw',
  otherCategories: [],
};

/** One sky, heard once. `feed` sends it with other options, and with `edit` applied to each sighting. */
function skyOf(seed, choices = {}) {
  const scenario = scenarioOf(seed, { ...USUAL, ...choices });
  const seconds = [...streamOf(scenario, 'sightings')];
  const feed = (options = {}, edit = (sighting) => sighting, messages?) => {
    const sightings = () => seconds.map((second) => ({ ...second, sightings: second.sightings.flatMap(edit) }));
    return Buffer.concat([
      ...streamOf(scenarioOf(seed, { ...USUAL, ...choices, ...options }), 'chunks', { sightings, messages }),
    ]);
  };
  return { feed, positions: seconds.flatMap(({ sightings }) => sightings.filter(({ position }) => position)) };
}

const only = (isKept) => (sighting) => (!sighting.position || isKept(sighting.position, sighting) ? sighting : []);
const outsideSector = only((position) => bearingTo(SITE, position) >= 120);

function rated(inputs, reference?, options = {}) {
  const all = { profile: '5nm', isLive: false, ...options };
  const referenceFeed = reference && new Reference(all);
  if (reference) feedTraffic(referenceFeed, reference);
  referenceFeed?.end();
  const assessment = new Assessment({ ...all, referenceFeed });
  assessment.end([feedTraffic(new Selection(assessment, new Filter(options), {}, true), inputs)], true);
  const sources = rateSources(assessment);
  const [{ shown, evidence }] = sources;
  return { sources, detection: shown.find(({ name }) => name === 'detection'), coverage: coverageJson(evidence) };
}

const { feed, positions } = skyOf(1);
const [healthy, neighbour, deadSector] = [feed(), feed({ source: NEIGHBOUR }), feed({}, outsideSector)];
const farthest = ({ sectors }) => Math.max(...sectors.map(({ rangeNm }) => rangeNm));

describe('coverage', () => {
  test('counts every position, and gives the range of each sector', () => {
    const { site, sectors, signal, receivers } = rated(healthy, undefined, { site: SITE }).coverage;
    expect(site).toEqual({ ...SITE, origin: '--site', estimated: false });
    expect(sectors.reduce((sum, { reports }) => sum + reports, 0)).toBe(positions.length);
    const trueRange = Math.max(...positions.map(({ position }) => milesBetween(SITE, position)));
    expect(Math.abs(farthest({ sectors }) - trueRange)).toBeLessThan(2);
    expect(signal.byRangeNm[0].mean).toBeGreaterThan(signal.byRangeNm.at(-1).mean + 10);
    expect(receivers).toMatchObject([{ share: 1 }]);
  });

  test('takes the site from I025/600, and else estimates it', () => {
    const told = rated(feed({ otherCategories: [25] })).coverage.site;
    expect(told.origin).toBe('I025/600');
    expect(milesBetween(SITE, told)).toBeLessThan(0.01);
    const guessed = rated(deadSector).coverage.site;
    expect(guessed.estimated).toBe(true);
    expect(milesBetween(SITE, guessed)).toBeLessThan(15);
  });

  test('shows a dead sector, and the part of the volume that had no traffic', () => {
    const { coverage } = rated(deadSector, undefined, { site: SITE, bbox: [9, 47, 13, 49] });
    expect(
      coverage.sectors.filter(({ bearing }) => bearing > 10 && bearing < 110).map(({ reports }) => reports),
    ).toEqual(Array(10).fill(0));
    expect(coverage.noTraffic.share).toBeGreaterThan(1 / 3);
    expect(coverageLines(coverage, 200).join('\n')).toMatch(/nothing heard at bearings.*nothing is known there/s);
  });

  test.each([
    ['from its start', 0],
    ['after a jump', 100],
  ])('takes no range from a track that is wild %s', (_, since) => {
    const { aircraft } = positions.find(({ position }) => position.level > 300 && milesBetween(SITE, position) < 100);
    const astray = (sighting) => {
      const { position, time } = sighting;
      if (sighting.aircraft !== aircraft || !position || time < USUAL.start + since) return sighting;
      return { ...sighting, position: { ...position, ...travel(position, bearingTo(SITE, position), 260) } };
    };
    expect(farthest(rated(feed({}, astray), undefined, { site: SITE }).coverage)).toBeLessThanOrEqual(USUAL.rangeNm);
  });

  test('keeps the grid bounded, and loses no report', () => {
    const [grid, cursor] = [new Grid(), new Cursor()];
    for (let index = 0; index < 90_000; index++)
      grid.add(cursor, { lat: (index % 300) / 50, lon: index / 15_000 }, 0, 1, -70);
    const cells = grid.cells();
    expect(cells.length).toBeLessThan(33_000);
    expect(cells.reduce((sum, { reports }) => sum + reports, 0)).toBe(90_000);
  });
});

describe('detection', () => {
  test.each([
    [2, { start: 86_300, site: { lat: -17, lon: 179.9 } }, { container: 'pcap' }],
    [3, { site: { lat: 86, lon: 30 }, period: 8 }, { edition: '0.26' }],
  ])('passes a healthy station of seed %i, whatever the place and the kind of reference', (seed, choices, options) => {
    const sky = skyOf(seed, { ...choices, targets: 15 });
    const { detection, sources } = rated(sky.feed(), sky.feed({ ...options, source: NEIGHBOUR }), VOLUME);
    expect(detection).toMatchObject({ verdict: 'pass', value: 1 });
    expect(lacksEvidence(sources)).toBeUndefined();
  });

  test('names the bearings of a dead sector', () => {
    const { detection } = rated(deadSector, neighbour, { ...VOLUME, site: SITE });
    expect(detection).toMatchObject({ verdict: 'fail', cause: 'station' });
    const [{ from, to }] = detection.missed.bearings;
    expect([from <= 20, to >= 100, to <= 130]).toEqual([true, true, true]);
  });

  test('names the ranges that were lost, and the time', () => {
    const lost = feed(
      {},
      only((position, { time }) => time < USUAL.start + 100 || milesBetween(SITE, position) < 80),
    );
    const { detection } = rated(lost, neighbour, { ...VOLUME, site: SITE });
    expect(detection.missed.rangesNm[0].from).toBe(80);
    expect(detection.periods).toMatchObject([{ from: expect.stringMatching(/^10:01:[345]/) }]);
  });

  test('pairs the feeds where one starts before midnight and the other after', () => {
    const sky = skyOf(4, { start: 86_350, targets: 15 });
    const late = only((_, { time }) => time > 86_420);
    expect(rated(sky.feed({}, late), sky.feed({ source: NEIGHBOUR }), VOLUME).detection.value).toBe(1);
    expect(rated(sky.feed(), sky.feed({ source: NEIGHBOUR }, late), VOLUME).detection.value).toBe(1);
  });

  test('allows for a station that stamps GPS time', () => {
    const ahead = (sighting) => ({
      ...sighting,
      time: sighting.time + 18,
      position: sighting.position && { ...sighting.position, time: sighting.position.time + 18 },
      velocity: undefined,
    });
    const isHeard = only((_, { time }) => time % 100 < 40);
    const station = feed({}, (sighting) => [isHeard(sighting)].flat().map(ahead));
    expect(rated(station, feed({ source: NEIGHBOUR }, isHeard), VOLUME).detection.verdict).toBe('pass');
  });

  test('leaves out simulated targets of the reference', () => {
    function* markedInSector(messages) {
      for (const message of messages) {
        const { items, sighting } = message;
        const isMarked = sighting.position && bearingTo(SITE, sighting.position) < 120;
        yield isMarked
          ? { ...message, items: { ...items, I040: { DCR: 0, GBS: 0, TST: 0, SAA: 0, CL: 0, ...items.I040, SIM: 1 } } }
          : message;
      }
    }
    expect(rated(deadSector, feed({ source: NEIGHBOUR }, undefined, markedInSector), VOLUME).detection.verdict).toBe(
      'pass',
    );
  });

  test('gives its value but no verdict without a volume', () => {
    expect(rated(deadSector, neighbour).detection).toMatchObject({ verdict: 'unrated', value: expect.any(Number) });
    expect(rated(healthy, undefined, VOLUME).detection.reason).toContain('--reference');
  });

  const dated = (day, source) => feed({ container: 'pcap', midnight: 1_800_057_600 + 86_400 * day, source });
  test.each([
    ['never its own reference', () => [healthy, healthy]],
    ['did not run at the same time', () => [dated(0), dated(1, NEIGHBOUR)]],
    [
      'did not run at the same time',
      () => [healthy, skyOf(5, { start: 50_000, targets: 4 }).feed({ source: NEIGHBOUR })],
    ],
    ['may be of different days', () => [healthy, skyOf(6, { targets: 10 }).feed({ source: NEIGHBOUR })]],
  ])('has no evidence, and says "%s"', (reason, feeds) => {
    const { detection, sources } = rated(...feeds(), VOLUME);
    expect(detection.verdict).toBe('unrated');
    expect(lacksEvidence(sources)).toContain(reason);
  });

  test('has no evidence in a volume that nobody flew in', () => {
    expect(lacksEvidence(rated(healthy, undefined, { bbox: [0, 0, 1, 1] }).sources)).toContain('service volume');
  });

  test('holds two sources of one input against each other', () => {
    const both = Buffer.concat([deadSector, neighbour]);
    const { sources } = rated(both, both, VOLUME);
    const verdicts = sources.map(({ shown }) => shown.find(({ name }) => name === 'detection').verdict);
    expect(verdicts).toEqual(['fail', 'pass']);
    expect(referenceNotes(sources)).toEqual(['left each of sources 1/2 and 9/9 out of its own reference']);
  });
});

describe('--reference', () => {
  const directory = mkdtempSync(join(tmpdir(), 'coverage-'));
  afterAll(() => rmSync(directory, { recursive: true }));
  const saved = (name, bytes) => {
    writeFileSync(join(directory, name), bytes);
    return join(directory, name);
  };
  const [station, reference] = [saved('station.ast', healthy), saved('neighbour.ast', neighbour)];

  test('reads a pipe, rates only the input, and leaves out the time between two files', () => {
    const [early, late] = [(time) => time < 60, (time) => time > 140].map((isKept, index) =>
      saved(
        `${index}.ast`,
        feed(
          {},
          only((_, { time }) => isKept(time - USUAL.start)),
        ),
      ),
    );
    const words = ['assess', early, late, '--fl', '50:600', '--reference', '-', '--format', 'json'];
    const { sources } = cli(words, { input: neighbour }).json;
    expect(sources).toHaveLength(1);
    expect(sources[0].checks.find(({ name }) => name === 'detection').verdict).toBe('pass');
  });

  test('refuses a reference that cannot be read, or that the page would replace', () => {
    const missing = cli(['assess', station, '--reference', join(directory, 'none.ast')]);
    expect([missing.status, missing.stdout]).toEqual([2, '']);
    expect(missing.stderr).toMatch(/none\.ast.*--reference/s);
    expect(cli(['report', station, '--reference', reference, '-o', reference]).status).toBe(2);
    expect(readFileSync(reference).equals(neighbour)).toBe(true);
  });
});
